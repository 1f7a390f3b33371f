import { html } from "../base/html.js";
import { readAddress } from "../markdown/address.js";
import type { Piece, Reference } from "../markdown/document.js";
import type { RenderOptions } from "../markdown/options.js";
import type { Word } from "../model/fields.js";
import type { Page } from "../model/page.js";
import { isPlacing } from "../model/placing.js";
import { textsIn, textsUnder, wikiLinkIn } from "../model/properties.js";
import { foldKey } from "../model/yaml.js";
import type { PageSettings } from "../wiki/page-settings.js";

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
  "excalidraw-plugin",
];

/** A front matter value as an address: a `[[link]]`, or else a path or URL. The result is that of `readAddress`. */
function addressIn(
  { text, at }: Word,
  attribute: Reference["attribute"],
  { oldUrls }: RenderOptions,
): Reference | string | null {
  const link = wikiLinkIn(text);
  return readAddress({ attribute, value: link?.target ?? text, wiki: link !== null, line: at.line }, oldUrls);
}

/** Null unless a front matter value names another page or a file of this wiki. */
export function localReferenceIn(
  word: Word,
  attribute: Reference["attribute"],
  options: RenderOptions,
): Reference | null {
  const address = addressIn(word, attribute, options);
  return address !== null && typeof address !== "string" && address.target !== "" ? address : null;
}

export function filesNamedBy(page: Page, options: RenderOptions): Reference[] {
  return textsUnder(page, "attachments", "cover", "image").flatMap(
    (word) => localReferenceIn(word, "src", options) ?? [],
  );
}

export function redirectIn(page: Page, options: RenderOptions): Reference | null {
  const [word] = textsUnder(page, "redirect", "redirect_to");
  return word ? localReferenceIn(word, "href", options) : null;
}

/** The page's own front matter, as Obsidian shows it above a note. */
export function propertiesOf(page: Page, options: RenderOptions): Piece[] {
  const cellOf = (word: Word): Piece[] => {
    const label = wikiLinkIn(word.text)?.label ?? word.text;
    const address = /^(!?\[\[.*\]\]|[a-z][a-z\d+.-]+:\/\/\S+)$/.test(word.text)
      ? addressIn(word, "href", options)
      : null;
    if (address === null) return [html`<dd>${label}</dd>`.text];
    const attribute: Piece =
      typeof address === "string" ? html` href="${address}"`.text : { kind: "reference", reference: address };
    return ["<dd><a", attribute, html`>${label}</a></dd>`.text];
  };
  const rows = page.own
    .filter(isShownProperty)
    .flatMap(({ key, value }) => [html`<div><dt>${key}</dt>`.text, ...textsIn(value).flatMap(cellOf), "</div>"]);
  return rows.length === 0 ? [] : ['<dl class="properties">', ...rows, "</dl>\n"];
}

/** What search finds of the properties. Keys and flags are left out: every note of a kind has the same. */
export function propertyWordsOf(page: Page): string[] {
  return page.own
    .filter(isShownProperty)
    .flatMap(({ value }) => textsIn(value))
    .map(({ text }) => wikiLinkIn(text)?.label ?? text)
    .filter((text) => !/^(true|false|yes|no|null)$/i.test(text));
}

export function isShownProperty(field: Page["own"][number]): boolean {
  return !isPlacing(field) && !UNLISTED.includes(foldKey(field.key)) && textsIn(field.value).length > 0;
}

export function showsProperties({ properties, links }: PageSettings): boolean {
  return properties ?? links === "obsidian";
}
