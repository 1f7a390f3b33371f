// Readers' comments are built into their page. Their links are left as typed, so they publish no file and list no backlink.

import { ANYONE, allOf, anyOf, type Guard, ruleSet } from "../acl/guard.js";
import { groupBy } from "../base/collections.js";
import { type Report, startOf } from "../base/diagnostic.js";
import { digestOf } from "../base/digest.js";
import { Html, html } from "../base/html.js";
import { baseName, type FilePath, foldPath, type PageName } from "../base/paths.js";
import { timeHtml } from "../base/wording.js";
import { RIGHT_TO_MODERATE } from "../format/actions.js";
import { writeReference } from "../markdown/address.js";
import { fragmentAsTyped } from "../markdown/anchors.js";
import { type Piece, TooComplex } from "../markdown/document.js";
import { linesOf } from "../markdown/lines.js";
import { readBody } from "../markdown/read-body.js";
import type { Renderer } from "../markdown/render.js";
import { LinkTargets } from "../markdown/targets.js";
import type { Page } from "../model/page.js";
import type { Settings } from "../model/settings.js";
import { commentedPage, type PageComment, readComment } from "../wiki/comments.js";
import { createRenderer, type RenderHelpers } from "../wiki/renderer.js";
import { readersWithoutLinks } from "../wiki/share-rules.js";
import { findStraySections } from "../wiki/strays/sections.js";
import type { WikiModel } from "../wiki/wiki.js";
import { includeAsLink } from "./content.js";
import { onlyFor, type Segment } from "./segments.js";

export function commentAnchor(file: FilePath): string {
  return `-comment-${digestOf(baseName(file)).slice(0, 10)}`;
}

export class CommentRenderer {
  readonly #renderer: Renderer;
  readonly #targets: LinkTargets;

  constructor(settings: Settings, appearance?: RenderHelpers) {
    this.#renderer = createRenderer(settings, appearance);
    this.#targets = new LinkTargets([], settings.links, settings.basePath);
  }

  /** Empty after an error. */
  render(file: FilePath, { body }: PageComment, page: PageName, report: Report): string {
    // No other tool has ever read a reader's comment.
    const syntax = { links: this.#renderer.options.style, generator: null };
    const { passage, comments, problems } = readBody(linesOf(body, 1), syntax);
    if (passage.sections.length + problems.length + findStraySections(passage, comments, () => false).length > 0) {
      const cause = "a comment cannot hold a section: all who read its page read all of it";
      report.error(startOf(file), "bad-comment", cause, "take the section out, or put an example in a code block");
      return "";
    }
    try {
      const { pieces } = this.#renderer.render(passage, { headingIds: false, footnotePrefix: commentAnchor(file) });
      return pieces.map((piece) => this.#write(piece, page)).join("");
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      report.error(startOf(file), "too-deep", error.message, "make the comment simpler");
      return "";
    }
  }

  #write(piece: Piece, page: PageName): string {
    if (typeof piece === "string") return piece;
    if (piece.kind === "section" || piece.kind === "mark") return "";
    if (piece.kind === "title") return html`${piece.label}`.text;
    const { reference } = piece;
    const path = reference.target === "" ? "" : this.#targets.urlAsTyped(reference, page);
    const url = reference.onGithub?.url ?? reference.outside ?? (path + fragmentAsTyped(reference) || "#");
    if (piece.kind === "reference") return writeReference(reference, url).text;
    return includeAsLink(piece, html` href="${url}"`);
  }
}

/** The list below each page that has comments, oldest first. A share link does not open it. */
export function renderComments(wiki: WikiModel, appearance: RenderHelpers, report: Report): Map<Page, Segment[]> {
  if (wiki.listing.comment.length === 0) return new Map();
  const renderer = new CommentRenderer(wiki.settings, appearance);
  const byPage = groupBy(wiki.listing.comment, (file) => foldPath(commentedPage(file)));
  const segmentsFor = (page: Page, files: readonly FilePath[]): Segment[] => {
    const comments = files
      .flatMap((file) => {
        const comment = readComment(wiki.source, file, report);
        return comment ? { file, comment } : [];
      })
      .sort((a, b) => a.comment.date.getTime() - b.comment.date.getTime());
    const readers = readersWithoutLinks(wiki.rules.guard(page.name, "read"));
    const items = comments.flatMap(({ file, comment }): Segment[] => {
      const time = timeHtml(comment.date.getTime() / 1000, wiki.settings.language);
      const body = new Html(renderer.render(file, comment, page.name, report));
      const byline = html`<li id="${commentAnchor(file)}"><p class="byline"><bdi>${nameOf(wiki, comment.author)}</bdi> ${time}`;
      const when = allOf([readers ?? [], removers(wiki, page, comment)].flat());
      return [
        ...onlyFor(readers, [byline.text]),
        ...(wiki.settings.editing ? [{ slot: "comment_tools", items: [{ name: baseName(file), when }] }] : []),
        ...onlyFor(readers, [html`</p><div class="markdown" dir="auto">${body}</div></li>`.text]),
      ];
    });
    const heading = html`<section class="comments" aria-labelledby="-comments">
        <h2 class="box-title" id="-comments">${appearance.strings.comments}</h2>
        <ol>`;
    const form = { slot: "comment_form", items: [{ name: String(comments.length), when: readers ?? ANYONE }] };
    const list = [...onlyFor(readers, [heading.text]), ...items, ...onlyFor(readers, ["</ol></section>"])];
    return wiki.settings.editing ? [...list, form] : list;
  };
  return new Map(
    wiki.pages.flatMap((page) => {
      const files = byPage.get(foldPath(page.name));
      return files ? [[page, segmentsFor(page, files)] as const] : [];
    }),
  );
}

/** An author who is not a listed user is recorded by email address, which readers must not be shown in full. */
function nameOf({ rules }: WikiModel, author: string): string {
  return rules.directory.user(author)?.displayName ?? author.replace(/@.*/, "");
}

/** Who may remove a comment: its author, and the page's admins. */
function removers({ rules }: WikiModel, { name }: Page, { author }: PageComment): Guard {
  const who = rules.directory.meansAddress(author) ? (`email:${author}` as const) : (`user:${author}` as const);
  return anyOf([ruleSet([{ who, allow: true }]), rules.guard(name, RIGHT_TO_MODERATE)]);
}
