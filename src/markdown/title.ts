// The heading that starts a page is shown as its title, and so leaves its text. This works on finished HTML, where every
// way of writing a heading looks alike, and where each `<`, `>` and `"` of the text is escaped.
import { foldPath } from "../base/paths.js";
import type { TitleHeading } from "./document.js";
import { wordsOf } from "./words.js";

/** What may stand before it: holes, anchors, pictures, and the elements that centre them. */
const WORDLESS = /\s+|\0\d+\0|<\/?(?:a|br|center|div|figure|hr|img|p|picture|source|span)\b[^>]*>/g;
/** What the heading holds besides words, and the page keeps. */
const KEPT = /<a\b.*?<\/a>|<img\b[^>]*>|\0\d+\0| id="[^"]*"/gs;

/** Takes the first-level heading that starts `html` out of it, if it says `only` or that is undefined. */
export function takeTitle(html: string, only: string | undefined): { html: string; title?: TitleHeading } {
  const start = html.indexOf("<h1");
  const end = start < 0 ? -1 : html.indexOf("</h1>", start);
  if (end < 0 || html.slice(0, start).replace(WORDLESS, "") !== "") return { html };
  const heading = html.slice(start, end);
  const text = wordsOf([heading.replace(/\0\d+\0|<sup class="footnote-ref">.*?<\/sup>/g, "")]);
  if (text === "" || (only !== undefined && foldPath(text) !== foldPath(only))) return { html };
  const kept = Array.from(heading.matchAll(KEPT), ([part]) => (part.startsWith(" ") ? `<span${part}></span>` : part));
  return {
    html: `${html.slice(0, start)}<div class="title-anchors">${kept.join("")}</div>${html.slice(end + "</h1>".length)}`,
    title: { text, id: /^<h1[^>]* id="([^"]*)"/.exec(heading)?.[1] ?? "" },
  };
}
