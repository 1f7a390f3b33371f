import type { Token } from "markdown-it";
import { type Block, blockOf } from "./blocks/nesting.js";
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
  const setEnds = endsOfTabSets(tokens);
  sections.forEach((section, index) => {
    const { position } = section;
    while ((leaves[next]?.lines[0] ?? Infinity) < position) next++;
    const leaf = leaves[next - 1];
    const isParagraph = leaf && tokens[leaf.start]?.type === "paragraph_open";
    const lineBreak = isParagraph ? breakAt(tokens[leaf.start + 1], position) : undefined;
    const end = leaf ? endBefore(section, tokens, leaf) : -1;
    // Between two tabs it would belong to neither.
    const token = lineBreak ?? tokens[setEnds.get(end) ?? end] ?? null;
    const here = places.get(token) ?? [];
    here.push({ index, inParagraph: Boolean(leaf && lineBreak && !tokens[leaf.start]?.hidden) });
    places.set(token, here);
  });
  return places;
}

/** The boxes and tabs around a place, innermost first. */
type Around = { readonly block: Block; readonly outer: Around } | undefined;
type Leaf = {
  readonly start: number;
  readonly end: number;
  readonly lines: readonly [number, number];
  readonly around: Around;
};

const TITLES = /^(callout_title_open|caption|tab_title)$/;

/** The blocks that hold no other block, tables, and the starts of boxes and tabs, as ranges of tokens. */
function leavesOf(tokens: readonly Token[]): Leaf[] {
  const leaves: Leaf[] = [];
  let around: Around;
  for (let start = 0; start < tokens.length; start++) {
    const token = tokens[start];
    if (token?.type === "footnote_block_open") break;
    const block = blockOf(token);
    if (block) around = token?.nesting === 1 ? { block, outer: around } : around?.outer;
    if (!token?.map || token.type === "inline") continue;
    if (!block && token.nesting !== 0 && !/^(paragraph|heading|table)_open$/.test(token.type)) continue;
    const hasTitle = block && TITLES.test(tokens[start + 1]?.type ?? "");
    const end = block && !hasTitle ? start : lastTokenOf(tokens, hasTitle ? start + 1 : start);
    leaves.push({ start, end, lines: token.map, around });
    start = end;
  }
  return leaves;
}

function lastTokenOf(tokens: readonly Token[], start: number): number {
  const closer = tokens[start]?.type.replace(/_open$/, "_close");
  let end = start;
  while (end < tokens.length && tokens[end]?.type !== closer) end++;
  return end;
}

/** The line break in a paragraph before a given line, unless emphasis or a link runs across it. */
function breakAt(inline: Token | undefined, line: number): Token | undefined {
  if (inline?.type !== "inline" || !inline.map || line >= inline.map[1]) return undefined;
  const lineBreak = inline.children?.filter(({ type }) => type.endsWith("break"))[line - inline.map[0] - 1];
  return lineBreak?.level === 0 ? lineBreak : undefined;
}

/**
 * The token that a section follows. It leaves the boxes and tabs that end above it. It leaves lists and quotes too, unless
 * it is indented into them or the list has more items.
 */
function endBefore(section: Section, tokens: readonly Token[], { end, around }: Leaf): number {
  let holder = around;
  while (holder && !holds(holder.block, section)) holder = holder.outer;
  let [last, lastOfBlocks] = [end, end];
  for (
    let next = tokens[last + 1];
    next?.nesting === -1 && !(holder && blockOf(next) === holder.block);
    next = tokens[last + 1]
  ) {
    last++;
    if (/^(block|tabs|titled_code)_close$/.test(next.type)) lastOfBlocks = last;
  }
  const staysInList = section.column > (holder?.block.column ?? 0) || tokens[last + 1]?.type === "list_item_open";
  return staysInList ? lastOfBlocks : last;
}

function holds({ form, column, closerLine = Infinity }: Block, section: Section): boolean {
  return form === "indented" ? section.column >= column : section.position <= closerLine;
}

/** For the last token of each tab, the last of its set. */
function endsOfTabSets(tokens: readonly Token[]): Map<number, number> {
  const ends = new Map<number, number>();
  const sets: number[][] = [];
  tokens.forEach((token, index) => {
    if (token.type === "tabs_open") sets.push([]);
    else if (token.type === "tabs_close") for (const tab of sets.pop() ?? []) ends.set(tab, index);
    else if (token.nesting === -1 && blockOf(token)?.meaning.is === "tab") sets.at(-1)?.push(index);
  });
  return ends;
}
