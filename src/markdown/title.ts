// The heading that starts a page is shown as its title, and so leaves its text. This works on finished HTML, where every
// way of writing a heading looks alike, and where each `<`, `>` and `"` of the text is escaped.
import { foldPath } from "../base/paths.js";
import type { TitleHeading } from "./document.js";
import { wordsOf } from "./words.js";

/** What may stand before it: holes, anchors, pictures, and the elements that centre them. */
const WORDLESS = /\s+|\0\d+\0|<\/?(?:a|br|center|div|figure|hr|img|p|picture|source|span)\b[^>]*>/g;
/** What the heading holds besides words, and the page keeps. */
const KEPT = /<a\b.*?<\/a>|<img\b[^>]*>|\0\d+\0| id="[^"]*"/gs;

/** What the heading holds that is no part of the title. */
const UNSAID = /\0\d+\0|<sup class="footnote-ref">.*?<\/sup>|<span class="inline-badge">.*?<\/span>/g;

/** A first-level heading is the title if it says `text`, or if it starts the page and `isAnyAtStart`. */
export type WantedTitle = { readonly text: string; readonly isAnyAtStart: boolean };

/** Takes the first `h1` out of `html`, if it is the title. */
export function takeTitle(html: string, wanted: WantedTitle): { html: string; title?: TitleHeading } {
  const start = html.indexOf("<h1");
  const end = start < 0 ? -1 : html.indexOf("</h1>", start);
  if (end < 0) return { html };
  const heading = html.slice(start, end);
  const words = wordsIn(heading);
  const isAtStart = (): boolean => html.slice(0, start).replace(WORDLESS, "") === "";
  const isTitle = (words !== "" && foldPath(words) === foldPath(wanted.text)) || (wanted.isAnyAtStart && isAtStart());
  if (!isTitle) return { html };
  const kept = Array.from(heading.matchAll(KEPT), ([part]) => (part.startsWith(" ") ? `<span${part}></span>` : part));
  return {
    html: `${html.slice(0, start)}<div class="title-anchors">${kept.join("")}</div>${html.slice(end + "</h1>".length)}`,
    title: { text: words || wanted.text, id: /^<h1[^>]* id="([^"]*)"/.exec(heading)?.[1] ?? "" },
  };
}

/** Beside a logo, links are buttons and no part of the title. */
function wordsIn(heading: string): string {
  const own = heading.includes("<img") ? heading.replace(/<a\b.*?<\/a>/gs, "") : heading;
  return wordsOf([own.replace(UNSAID, "")]);
}
