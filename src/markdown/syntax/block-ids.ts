import type { StateCore, Token } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import type { Syntax } from "../syntax.js";

/** After an embed, a link or a formula, the id needs no space before it. */
const BLOCK_ID = /(?:^|\s|(?<=\]\]|\$\$|\]\([^()]{0,200}\)))(\^[A-Za-z\d-]{1,100})$/;

/** Takes `^id` off the end of a block, and leaves it in `meta.blockId` of the token that opens the block. */
export const blockIds: Syntax = {
  install: (markdown) => markdown.core.ruler.after("block", "block_ids", readBlockIds),
};

function readBlockIds(state: StateCore): void {
  const { tokens } = state;
  const lastAtLevel: Token[] = [];
  const idRows = new Set<Token>();
  let lines: string[] | undefined;
  tokens.forEach((token, index) => {
    if (token.type === "paragraph_open" || token.type === "heading_open") readFromText(tokens, index, lastAtLevel);
    else if (token.type === "tr_open" && token.map) {
      lines ??= state.src.split("\n");
      const table = entryOf(lastAtLevel, token.level - 2);
      // On the line under a table, the id is parsed as one more row. After a row's last bar, the parser drops it.
      const [, before, blockId] =
        /(^[\s>]*|\| *)(\^[A-Za-z\d-]{1,100})\s*$/.exec(entryOf(lines, token.map[0]).slice(-200)) ?? [];
      const row = blockId ? tokens.slice(index, indexOfRowEnd(tokens, index) + 1) : [];
      const isAlone = !before?.startsWith("|");
      if (blockId && (isAlone || row.at(-3)?.content !== blockId)) name(table, blockId);
      if (isAlone) for (const part of row) idRows.add(part);
    }
    if (token.nesting >= 0 && token.type !== "inline") lastAtLevel[token.level] = token;
  });
  if (idRows.size > 0) state.tokens = tokens.filter((token) => !idRows.has(token));
}

function indexOfRowEnd(tokens: readonly Token[], start: number): number {
  let end = start;
  while (entryOf(tokens, end).type !== "tr_close") end++;
  return end;
}

/** `index` is that of the token which opens a paragraph or a heading. */
function readFromText(tokens: readonly Token[], index: number, lastAtLevel: readonly Token[]): void {
  const [open, inline, close] = [entryOf(tokens, index), entryOf(tokens, index + 1), entryOf(tokens, index + 2)];
  const [marker, blockId] = BLOCK_ID.exec(inline.content.slice(-320)) ?? [];
  if (!marker || !blockId) return;
  inline.content = inline.content.slice(0, -marker.length).trimEnd();
  const isAlone = inline.content === "" && open.type === "paragraph_open";
  const parent = lastAtLevel[open.level - 1];
  // At the end of a quote or a callout, the id names all of it.
  const endsQuote = tokens[index + 3]?.type === "blockquote_close";
  const isItemText = tokens[index - 1]?.type === "list_item_open";
  // An id in a paragraph of its own names the block before it.
  const named = endsQuote || isItemText ? parent : isAlone ? lastAtLevel[open.level] : undefined;
  const block = named && !named.meta?.blockId ? named : open;
  name(block, blockId);
  if (isAlone && block !== open) open.hidden = close.hidden = true;
}

function name(block: Token, blockId: string): void {
  block.meta = { ...block.meta, blockId };
}
