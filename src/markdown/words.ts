// Plain text from HTML that Gatefold has written. Every `<` and `>` of its text is escaped, so patterns find the tags.
import { unescapeHtml } from "../base/html.js";
import type { Piece } from "./document.js";

const SUMMARY_CHARACTERS = 160;
/** A formula counts as the line of text in its `alttext`. */
const FORMULA = /<math [^>]*?alttext="([^"]*)".*?<\/math>/gs;
const DISPLAYED_FORMULA = /<math display="block".*?<\/math>/gs;
const INLINE_TAG = /<\/?(?:a|abbr|b|bdi|code|del|em|i|ins|kbd|mark|s|small|span|strong|sub|u)(?: [^>]*)?>/g;

/** The words that a passage shows, without those of its sections and includes. */
export function wordsOf(pieces: readonly Piece[]): string {
  return textOf(ownHtml(pieces));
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

function textOf(html: string): string {
  const text = html
    .replace(FORMULA, "$1")
    .replace(INLINE_TAG, "")
    .replace(/<[^>]*>/g, " ");
  return unescapeHtml(text)
    .replace(/\s\s+|[^\S ]/g, " ")
    .trim();
}
