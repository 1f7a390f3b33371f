// What the build puts around a page's text. Each piece has the guard of the passage that it comes from.

import { entryOf } from "../base/collections.js";
import { html, joinHtml } from "../base/html.js";
import { required } from "../base/invariant.js";
import { encodeFragment } from "../base/url.js";
import { editedHtml, wordingFrom } from "../base/wording.js";
import { tagLink } from "../markdown/syntax/tags.js";
import { isIn } from "../model/placing.js";
import { tagsOf } from "../model/properties.js";
import { audienceLabels } from "./audience-label.js";
import type { LastEdits } from "./last-edits.js";
import type { LinkedPage } from "./link-wiki.js";
import type { RenderedPassage } from "./passages.js";
import type { PreparedSite } from "./prepare.js";
import { onlyFor, type Segment, type SlotContents, type SlotItem } from "./segments.js";

const OUTLINE_LEVELS = 3;
const DEEPEST_TOP_LEVEL = 4;

/** The items of the table of contents. A flat list, so that a hidden heading cannot change how others nest. */
function tableOfContents(page: RenderedPassage): Segment[] {
  // Only the headings that every reader sees decide the top level.
  const top = page.rendered.headings
    .filter(({ id }) => id !== page.rendered.title?.id)
    .reduce((min, { level }) => Math.min(min, level), DEEPEST_TOP_LEVEL);
  const itemsOf = ({ rendered, source, sections }: RenderedPassage): Segment[] => {
    const headings = rendered.headings
      .filter(({ id, level }) => id !== "" && id !== rendered.title?.id && level < top + OUTLINE_LEVELS)
      .map(({ id, level, text, from }) => ({
        order: from,
        items: [
          html`<li class="depth-${Math.max(0, level - top)}"><a href="${encodeFragment(id)}">${text}</a></li>`.text,
        ],
      }));
    const inner = source.sections.map(({ position, guard }, index) => ({
      // Before a heading on the line that follows the section.
      order: position - 0.5,
      items: onlyFor(guard, itemsOf(entryOf(sections, index))),
    }));
    return [...headings, ...inner].sort((a, b) => a.order - b.order).flatMap(({ items }) => items);
  };
  return itemsOf(page);
}

/** An index page that links to nothing gets a list of the pages below it. Only the text that all its readers see counts. */
function linksToPages({ rendered }: RenderedPassage): boolean {
  return rendered.pieces.some(
    (piece) =>
      typeof piece !== "string" &&
      piece.kind === "reference" &&
      piece.reference.attribute === "href" &&
      piece.reference.target !== "",
  );
}

/** What the build puts in the slots of each page's layout. */
export function slotContents(
  { wiki, theme, linker, listed, comments }: PreparedSite,
  edits: LastEdits,
  ranks: readonly number[],
): (page: LinkedPage) => SlotContents {
  const { basePath, language, editing } = wiki.settings;
  const say = wordingFrom(theme.strings);
  const labelOf = audienceLabels(wiki, say);
  const rankByName = new Map<string, number>(
    listed.flatMap(({ page }, number) => (isIn(page, "lists") ? [[page.name, entryOf(ranks, number)]] : [])),
  );
  const rankOf = ({ name }: SlotItem): number => required(rankByName.get(name), "the page of a backlink");
  return ({ page, passage, content, properties }) => {
    const pageEdits = required(edits.get(page), "a page's last edits");
    const { choices } = linker.chooser.first(pageEdits, ({ readers }) => readers, passage.readers);
    // The order in which links were found depends on which pages include which, and some of those are hidden.
    const backlinks = linker
      .backlinksTo(page.name)
      .filter(({ name }) => rankByName.has(name))
      .sort((a, b) => rankOf(a) - rankOf(b));
    const tags = tagsOf(page).map((tag) => tagLink(basePath, tag));
    return {
      content,
      properties,
      audience: labelOf(page),
      children: linksToPages(passage) ? [] : [{ slot: "children" }],
      outline: tableOfContents(passage),
      tags: [joinHtml(tags, " ").text],
      edited: choices.flatMap(({ option, when }) => onlyFor(when, [editedHtml(say, language, option).text])),
      comments: comments.get(page) ?? (editing ? [{ slot: "comment_form" }] : []),
      backlinks: [{ slot: "backlinks", items: backlinks }],
    };
  };
}
