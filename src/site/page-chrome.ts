// What the build puts around a page's text. Each is guarded as the text that it comes from is.

import { escapeHtml } from "../base/html.js";
import { required } from "../base/invariant.js";
import { editedHtml, sayer } from "../base/wording.js";
import { readAddress } from "../markdown/address.js";
import type { Piece, Reference } from "../markdown/document.js";
import type { RenderOptions } from "../markdown/options.js";
import { tagLink } from "../markdown/syntax/tags.js";
import type { Word } from "../model/fields.js";
import type { Page } from "../model/page.js";
import { tagsOf, textsIn, wikiLinkIn } from "../model/properties.js";
import { foldKey } from "../model/yaml.js";
import type { PageSettings } from "../wiki/page-settings.js";
import type { LastEdits } from "./last-edits.js";
import type { LinkedPage } from "./link-wiki.js";
import { encodeFragment } from "./linker.js";
import type { RenderedPassage } from "./passages.js";
import type { PreparedSite } from "./prepare.js";
import type { ListedLink } from "./segments.js";
import { onlyFor, type Segment, type SlotContents } from "./segments.js";

const OUTLINE_LEVELS = 3;
/** Keys that are shown in another way, or that only say where and how the page is served. */
const UNLISTED = [
  "title",
  "tags",
  "tag",
  "permalink",
  "redirect_from",
  "redirect",
  "redirect_to",
  "cssclasses",
  "cssclass",
  "lang",
];

/** The items of the table of contents. A flat list, so that a hidden heading cannot change how others nest. */
function tableOfContents(page: RenderedPassage): Segment[] {
  const top = page.rendered.headings.reduce((least, { level }) => Math.min(least, level), 4);
  const itemsOf = ({ rendered, source, sections }: RenderedPassage): Segment[] => {
    const headings = rendered.headings
      .filter(({ id, level }) => id !== "" && level < top + OUTLINE_LEVELS)
      .map(({ id, level, text, from }) => ({
        order: from,
        items: [
          `<li class="depth-${Math.max(0, level - top)}"><a href="${encodeFragment(id)}">${escapeHtml(text)}</a></li>`,
        ],
      }));
    const inner = source.sections.map(({ position, guard }, index) => ({
      order: position - 0.5,
      items: onlyFor(guard, sections.slice(index, index + 1).flatMap(itemsOf)),
    }));
    return [...headings, ...inner].sort((a, b) => a.order - b.order).flatMap(({ items }) => items);
  };
  return itemsOf(page);
}

/** A front matter value as a reference: a `[[link]]`, or else a path. */
export function referenceIn(
  { text, at }: Word,
  attribute: Reference["attribute"],
  { oldUrls }: RenderOptions,
): Reference | string | null {
  const link = wikiLinkIn(text);
  return readAddress({ attribute, value: link?.target ?? text, wiki: link !== null, line: at.line }, oldUrls);
}

/** The page's own front matter, as Obsidian shows it above a note. */
export function propertiesOf(page: Page, options: RenderOptions): Piece[] {
  const cellOf = (word: Word): Piece[] => {
    const label = escapeHtml(wikiLinkIn(word.text)?.label ?? word.text);
    const address = /^(!?\[\[.*\]\]|https?:\/\/\S+)$/.test(word.text) ? referenceIn(word, "href", options) : null;
    if (address === null) return [`<dd>${label}</dd>`];
    const attribute: Piece =
      typeof address === "string" ? ` href="${escapeHtml(address)}"` : { kind: "reference", reference: address };
    return ["<dd><a", attribute, `>${label}</a></dd>`];
  };
  const rows = page.own
    .filter(({ key, value }) => !UNLISTED.includes(foldKey(key)) && textsIn(value).length > 0)
    .flatMap(({ key, value }) => [`<div><dt>${escapeHtml(key)}</dt>`, ...textsIn(value).flatMap(cellOf), "</div>"]);
  return rows.length === 0 ? [] : ['<dl class="properties">', ...rows, "</dl>\n"];
}

export function showsProperties({ properties, links }: PageSettings): boolean {
  return properties ?? links === "obsidian";
}

/** What the build puts in the slots of each page's layout. */
export function slotContents(
  { wiki, theme, linker, listed, comments }: PreparedSite,
  edits: LastEdits,
): (page: LinkedPage) => SlotContents {
  const { basePath, language, editing } = wiki.settings;
  const say = sayer(theme.strings);
  const numbers = new Map(listed.map(({ page }, number) => [page.name, number]));
  const numberOf = ({ name }: ListedLink): number => required(numbers.get(name), "the page of a backlink");
  return ({ page, passage, content, properties }) => {
    const own = required(edits.get(page), "a page's last edits");
    const { choices } = linker.chooser.first(own, ({ readers }) => readers, passage.readers);
    // The order in which links were found depends on which pages include which, and some of those are hidden.
    const backlinks = linker.backlinksTo(page.name).sort((a, b) => numberOf(a) - numberOf(b));
    return {
      content,
      properties,
      outline: tableOfContents(passage),
      tags: [
        tagsOf(page)
          .map((tag) => tagLink(basePath, tag).text)
          .join(" "),
      ],
      edited: choices.flatMap(({ option, when }) => onlyFor(when, [editedHtml(say, language, option).text])),
      comments: [...(comments.get(page) ?? []), ...(editing ? [{ slot: "comment_form" }] : [])],
      backlinks: [{ slot: "backlinks", pages: backlinks }],
    };
  };
}
