import type { Token } from "markdown-it";
import type { Section } from "./passages.js";

/** `index` is the section's index in `Passage.sections`. */
export type SectionPlace = { readonly index: number; readonly inParagraph: boolean };

/**
 * For each section, the token after which it goes; null is the very start. No token is added or changed, so the
 * passage's own HTML is, byte for byte, what it would be without the section.
 */
export function placeSections(
  tokens: readonly Token[],
  sections: readonly Section[],
): Map<Token | null, SectionPlace[]> {
  const places = new Map<Token | null, SectionPlace[]>();
  const leaves = leavesOf(tokens);
  let next = 0;
  sections.forEach(({ position, indented }, index) => {
    while ((leaves[next]?.lines[0] ?? Infinity) < position) next++;
    const leaf = leaves[next - 1];
    const isParagraph = leaf && tokens[leaf.start]?.type === "paragraph_open";
    const lineBreak = isParagraph ? breakAt(tokens[leaf.start + 1], position) : undefined;
    const blockEnd = leaf && tokens[indented ? leaf.end : outermostEnd(tokens, leaf.end)];
    const token = lineBreak ?? blockEnd ?? null;
    const here = places.get(token) ?? [];
    here.push({ index, inParagraph: Boolean(leaf && lineBreak && !tokens[leaf.start]?.hidden) });
    places.set(token, here);
  });
  return places;
}

type Leaf = { readonly start: number; readonly end: number; readonly lines: readonly [number, number] };

/** The blocks that hold no other block, and tables, as ranges of tokens. */
function leavesOf(tokens: readonly Token[]): Leaf[] {
  const leaves: Leaf[] = [];
  for (let start = 0; start < tokens.length; start++) {
    const token = tokens[start];
    if (token?.type === "footnote_block_open") break;
    if (!token?.map || token.type === "inline") continue;
    if (token.nesting !== 0 && !/^(paragraph|heading|table)_open$/.test(token.type)) continue;
    const closer = token.type.replace(/_open$/, "_close");
    let end = start;
    while (end < tokens.length && tokens[end]?.type !== closer) end++;
    leaves.push({ start, end, lines: token.map });
    start = end;
  }
  return leaves;
}

/** The line break in a paragraph before a given line, unless emphasis or a link runs across it. */
function breakAt(inline: Token | undefined, line: number): Token | undefined {
  if (inline?.type !== "inline" || !inline.map || line >= inline.map[1]) return undefined;
  const lineBreak = inline.children?.filter(({ type }) => type.endsWith("break"))[line - inline.map[0] - 1];
  return lineBreak?.level === 0 ? lineBreak : undefined;
}

/** The last token of the lists and quotes that close right after `end`. If a list has more items, `end` itself. */
function outermostEnd(tokens: readonly Token[], end: number): number {
  let last = end;
  while (tokens[last + 1]?.nesting === -1) last++;
  return tokens[last + 1]?.type === "list_item_open" ? end : last;
}
