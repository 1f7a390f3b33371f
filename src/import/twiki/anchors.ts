import { MAX_ANCHOR_LENGTH } from "../anchors.js";
import { element, type MarkupNode, textOf } from "../markup-tree.js";
import type { TwikiContext } from "./context.js";

const WIKI_WORD = /(?<!\p{Lu})\p{Lu}+[\p{Ll}\d]+\p{Lu}[\p{L}\d]*/gu;

/** In most character sets, TWiki keeps only the ASCII letters of a heading in its anchor. */
export function anchorsOfHeading(text: string): string[] {
  return [text.replace(/[^A-Za-z\d]/g, "")];
}

/** For a heading whose anchor TWiki cuts short: that anchor, so that links have something to lead to. */
export function cutAnchorOf(heading: readonly MarkupNode[]): MarkupNode[] {
  const text = textOf(heading)
    .trim()
    .slice(0, 10 * MAX_ANCHOR_LENGTH);
  const anchor = text
    .replace(WIKI_WORD, "_$&")
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
  if (anchor.length <= MAX_ANCHOR_LENGTH) return [];
  return [element("a", [], { id: [...anchor].slice(0, MAX_ANCHOR_LENGTH).join("").replace(/_$/, "") })];
}

/** The page and the anchor that a link leads to now. */
export function destinationOf(page: string, anchor: string, { links }: TwikiContext): [page: string, anchor: string] {
  if (anchor === "" || links.findAnchor(page, anchor) !== undefined) return [page, anchor];
  // The skin made this one.
  if (anchor === "PageTop") return [page, "top"];
  // A topic that gathers others by an include or a search has an anchor with the name of each.
  const gathered = page.replace(/[^/]*$/, () => anchor);
  return links.find(gathered) && gathered !== page ? [gathered, ""] : [page, anchor];
}
