// Plain text from HTML that Gatefold has written. Every `<` and `>` of its text is escaped, so patterns find the tags.
import { firstAbove } from "../base/collections.js";
import { html, unescapeHtml } from "../base/html.js";
import { diagramWordsOf } from "./diagram-words.js";
import type { Piece } from "./document.js";

const HEADING = /<h([1-6])( [^>]*)?>(.*?)<\/h\1>/gs;
const SUMMARY_CHARACTERS = 160;
/** A formula counts as the line of text in its `alttext`. */
const FORMULA = /<math [^>]*?alttext="([^"]*)".*?<\/math>/gs;
const DISPLAYED_FORMULA = /<math display="block".*?<\/math>/gs;
const DIAGRAM = /<pre class="mermaid"[^>]*>([^<]*)<\/pre>/g;
const FOOTNOTE_MARK =
  /<sup class="footnote-ref"><a [^>]*>[^<]*<\/a><\/sup>|<a [^>]*class="footnote-backref">[^<]*<\/a>/g;
/** Gatefold's notice in place of an Obsidian base, which is none of the page's words. */
const PLACEHOLDER = /<span class="placeholder">[^<]*<\/span>/g;
const INLINE_TAG = /<\/?(?:a|abbr|b|bdi|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|u)(?: [^>]*)?>/g;

/** The words that a passage shows, without those of its sections and includes. */
export function wordsOf(pieces: readonly Piece[]): string {
  return textOf(ownHtml(pieces));
}

/** A heading, and the words up to the next one. `anchor` is "" if it has no id. */
export type HeadedWords = { readonly anchor: string; readonly title: string; readonly text: string };

/**
 * `wordsOf`, divided at the headings. The first part is what stands before them all. `sectionsIn` gives the number of
 * the part in which each section stands, by the section's index.
 */
export function headedWordsOf(pieces: readonly Piece[]): { parts: HeadedWords[]; sectionsIn: Map<number, number> } {
  const own = ownHtml(pieces);
  const headings = [...own.matchAll(HEADING)];
  const starts = headings.map(({ index }) => index);
  const parts = headings.map(({ 0: whole, 2: attributes = "", 3: inner = "", index }, number) => ({
    anchor: unescapeHtml(/ id="([^"]*)"/.exec(attributes)?.[1] ?? ""),
    title: textOf(inner),
    text: textOf(own.slice(index + whole.length, starts[number + 1])),
  }));
  const sectionsIn = new Map<number, number>();
  let offset = 0;
  for (const piece of pieces) {
    if (typeof piece === "string") offset += piece.length;
    else if (piece.kind === "section") sectionsIn.set(piece.index, firstAbove(starts, offset - 1));
  }
  return { parts: [{ anchor: "", title: "", text: textOf(own.slice(0, starts[0])) }, ...parts], sectionsIn };
}

/** The start of a passage's first paragraphs. */
export function summaryOf(pieces: readonly Piece[]): string {
  let summary = "";
  for (const [paragraph] of ownHtml(pieces).matchAll(/<p>.*?<\/p>/gs)) {
    summary = `${summary} ${textOf(paragraph.replace(DISPLAYED_FORMULA, " "))}`.trim();
    if (summary.length > SUMMARY_CHARACTERS / 2) break;
  }
  if (summary.length <= SUMMARY_CHARACTERS) return summary;
  return `${summary.slice(0, SUMMARY_CHARACTERS).replace(/\s\S{0,20}$|\p{Cs}$/u, "")}…`;
}

function ownHtml(pieces: readonly Piece[]): string {
  return pieces.filter((piece) => typeof piece === "string").join("");
}

function textOf(markup: string): string {
  const text = markup
    .replace(FORMULA, "$1")
    .replace(DIAGRAM, (_, source: string) => html` ${diagramWordsOf(unescapeHtml(source))} `.text)
    .replace(FOOTNOTE_MARK, "")
    .replace(PLACEHOLDER, "")
    .replace(INLINE_TAG, "")
    .replace(/<[^>]*>/g, " ");
  return unescapeHtml(text)
    .replace(/\s\s+|[^\S ]/g, " ")
    .trim();
}
