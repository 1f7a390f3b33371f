import { anyOf, type Guard } from "../acl/guard.js";
import { groupBy, lazy, memoize } from "../base/collections.js";
import { type Place, quote, type Report } from "../base/diagnostic.js";
import { type Html, html } from "../base/html.js";
import { type FilePath, foldersAbove, foldPath, type PageName, type PathKey } from "../base/paths.js";
import { didYouMean } from "../base/suggest.js";
import { encodeFragment } from "../base/url.js";
import { bareUrl, writeReference } from "../markdown/address.js";
import { anchorFor, fragmentAsTyped, indexAnchors } from "../markdown/anchors.js";
import type { Reference } from "../markdown/document.js";
import { nestedHeading } from "../markdown/nested-headings.js";
import { asFound, type LinkTarget, type LinkTargets } from "../markdown/targets.js";
import type { Page } from "../model/page.js";
import { isIn } from "../model/placing.js";
import { clonedWikiUrl } from "../wiki/cloned-wiki.js";
import type { WikiModel } from "../wiki/wiki.js";
import { Attachments } from "./attachments.js";
import { both, type Choices, Chooser } from "./choices.js";
import { candidatesOn, isRoute, linkTargetsOf } from "./link-targets.js";
import { dotFolderFormOf } from "./newly-read.js";
import { allPassages, type RenderedPassage } from "./passages.js";
import { onlyFor, type Segment, type SlotItem } from "./segments.js";

/** Looking for the nearest of more anchors than this, for every broken link, would take too long. */
const MAX_ANCHORS_COMPARED = 500;

/** A page's anchors: those outside its sections, and all of them. */
type Anchors = { readonly forAllReaders: ReadonlyMap<string, string>; readonly all: ReadonlyMap<string, string> };

/** In pixels. */
export type PictureSize = { readonly width: number; readonly height: number };
export type PictureMeasurer = (path: FilePath) => PictureSize | undefined;

/** Resolves references for every possible visitor at once. */
export class Linker {
  readonly chooser: Chooser;
  readonly attachments: Attachments;
  readonly targets: LinkTargets;
  /** The address of the GitHub wiki that this is a clone of, or "". */
  readonly #clonedFrom: string;
  readonly #anchorsOf = memoize(anchorsOf);
  readonly #readersOf = memoize((name: PageName) => this.wiki.rules.guard(name, "read"));
  readonly #listedByFolder = lazy(() => listedByFolder(this.wiki.pages));
  readonly #readersOfFolder = memoize((folder: PathKey) =>
    anyOf(
      new Set(
        this.#listedByFolder()
          .get(folder)
          ?.map(({ name }) => this.#readersOf(name)),
      ),
    ),
  );
  readonly #backlinks = new Map<PageName, Map<PageName, Guard[]>>();

  /** `pages` holds the outermost passage of each page, sidebar and footer, by name. */
  constructor(
    readonly wiki: WikiModel,
    readonly pages: ReadonlyMap<PageName, RenderedPassage>,
    private readonly report: Report,
    private readonly sizeOf: PictureMeasurer = () => undefined,
  ) {
    this.targets = linkTargetsOf(wiki);
    this.#clonedFrom = bareUrl(clonedWikiUrl(wiki.source) ?? "").toLowerCase();
    this.chooser = new Chooser(wiki.rules.directory);
    this.attachments = new Attachments(wiki, report);
  }

  /** The attributes of a reference's start tag. `isIncluded` is for text that is shown on another page. */
  link(reference: Reference, passage: RenderedPassage, isIncluded = false): Segment[] {
    const attribute = (url: string): string => writeReference(reference, url).text;
    const { onGithub, query = "" } = reference;
    if (onGithub && onGithub.wiki !== this.#clonedFrom) return [attribute(onGithub.url)];
    if (reference.target === "") {
      const own = { kind: "page", path: passage.page.name } as const;
      return [
        attribute(isIncluded ? this.urlOf(own, reference, passage) : this.#fragment(own, reference, passage) || "#"),
      ];
    }
    if (isRoute(reference.target)) return [attribute(this.#urlAsTyped(reference, passage, query))];
    const { choices, otherwise } = this.resolve(reference, passage);
    const found = choices.flatMap(({ option, when }) =>
      onlyFor(when, [attribute(this.urlOf(option, reference, passage)) + this.#size(option, reference)]),
    );
    return otherwise === undefined ? found : [...found, ...onlyFor(otherwise, [this.missing(reference, passage).text])];
  }

  /** The title of the page that a reference leads to. Whoever finds none gets `label`. */
  title(reference: Reference, label: string, passage: RenderedPassage): Segment[] {
    const textFor = (target?: LinkTarget): string[] => [
      html`${(target?.kind === "page" && this.pages.get(target.path)?.page.title) || label}`.text,
    ];
    const { choices, otherwise } = this.resolve(reference, passage);
    const found = choices.flatMap(({ option, when }) => onlyFor(when, textFor(option)));
    return otherwise === undefined ? found : [...found, ...onlyFor(otherwise, textFor())];
  }

  /** The attributes for a visitor who finds no candidate, whether it is absent or hidden. */
  missing(reference: Reference, passage: RenderedPassage): Html {
    const { outside, isBare } = reference;
    const written = writeReference(reference, outside ?? this.#urlAsTyped(reference, passage));
    return outside !== undefined || isBare ? written : html`${written} class="missing"`;
  }

  /** Where a reference leads for each visitor. This also records it, as a backlink or as a reason to publish a file. */
  resolve(reference: Reference, passage: RenderedPassage): Choices<LinkTarget> {
    const { page, readers } = passage;
    const guardOf = ({ kind, path }: LinkTarget): Guard => {
      if (kind === "file") return this.attachments.placeGuard(path, readers, page.name);
      return kind === "page" ? this.#readersOf(path) : this.#readersOfFolder(foldPath(path));
    };
    const namesakes = this.targets.countNamesakes(reference);
    const result = this.chooser.first(
      candidatesOn(page, reference, this.targets, this.wiki.settings),
      guardOf,
      readers,
      namesakes,
    );
    if (result.choices.length === 0 && reference.outside === undefined) {
      const sought = this.wiki.settings.publish === "chosen" ? "published page" : "page";
      const cause = `there is no ${sought} or file called ${quote(reference.target)}`;
      this.report.warn(placeOf(reference, passage), "broken-link", cause, "correct the link, or add what it points to");
    }
    for (const { option, when, reached } of result.choices) {
      if (option.kind === "file") {
        this.attachments.mention(option.path, {
          at: placeOf(reference, passage),
          readers: both(readers, reached),
          place: guardOf(option),
          newlyRead: reference.newlyRead ?? dotFolderFormOf(option.path, reference, page, this.wiki),
        });
      } else if (option.kind === "page" && page.role === "page" && option.path !== page.name) {
        this.#addBacklink(option.path, page.name, both(readers, when));
      }
    }
    return result;
  }

  urlOf(target: LinkTarget, reference: Reference, passage: RenderedPassage): string {
    return this.targets.urlOf(target) + this.#fragment(target, asFound(reference, target), passage);
  }

  backlinksTo(name: PageName): SlotItem[] {
    return Array.from(this.#backlinks.get(name) ?? [], ([from, guards]) => ({ name: from, when: anyOf(guards) }));
  }

  /** Lets a browser keep a picture's room before it arrives. */
  #size({ kind, path }: LinkTarget, { isUnsized }: Reference): string {
    const size = isUnsized && kind === "file" ? this.sizeOf(path) : undefined;
    return size ? html` width="${size.width}" height="${size.height}" data-natural`.text : "";
  }

  #addBacklink(to: PageName, from: PageName, guard: Guard): void {
    const sources = this.#backlinks.get(to) ?? new Map<PageName, Guard[]>();
    const guards = sources.get(from) ?? [];
    guards.push(guard);
    this.#backlinks.set(to, sources.set(from, guards));
  }

  #urlAsTyped(reference: Reference, passage: RenderedPassage, query = ""): string {
    return this.targets.urlAsTyped(reference, passage.page.name) + query + fragmentAsTyped(reference);
  }

  #fragment({ kind, path }: LinkTarget, reference: Reference, passage: RenderedPassage): string {
    const target = kind === "page" ? this.pages.get(path) : undefined;
    if (reference.fragment === "") return "";
    if (!target) return `#${reference.fragment.replace(/[^\w=&,.:-]/g, "")}`;
    const { forAllReaders, all } = this.#anchorsOf(target);
    // A heading in a section must not change how a link outside it is spelt.
    const anchor = nestedHeading(reference, target.rendered.headings)?.id ?? anchorFor(reference, forAllReaders);
    if (all.get(anchor) !== anchor && anchor.toLowerCase() !== "top" && passage.page.role === "page") {
      const cause = `${quote(path)} has no heading or anchor called ${quote(reference.fragment)}`;
      const fix = didYouMean(anchor, all.size > MAX_ANCHORS_COMPARED ? [] : all.values(), "correct the link");
      this.report.warn(placeOf(reference, passage), "broken-anchor", cause, fix);
    }
    return encodeFragment(anchor);
  }
}

function listedByFolder(pages: readonly Page[]): Map<PathKey, { readonly name: PageName }[]> {
  const listed = pages.filter((page) => page.role === "page" && isIn(page, "lists"));
  const placed = listed.flatMap(({ name }) => foldersAbove(foldPath(name)).map((folder) => ({ folder, name })));
  return groupBy(placed, ({ folder }) => folder);
}

function anchorsOf(page: RenderedPassage): Anchors {
  return {
    forAllReaders: indexAnchors(page.rendered.anchors),
    all: indexAnchors(allPassages(page).flatMap(({ rendered }) => rendered.anchors)),
  };
}

function placeOf({ line }: Reference, { page }: RenderedPassage): Place {
  return { file: page.file, line };
}
