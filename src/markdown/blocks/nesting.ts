// Pairs each opener with its closer, and turns both into the tokens of a box, a tab or another element.
import type { StateCore, Token } from "markdown-it";
import { html } from "../../base/html.js";
import type { RenderOptions } from "../options.js";
import { markOf, type PlacedMark } from "./mark-rules.js";
import { isTagForm } from "./marks.js";
import { type Meaning, meaningOf } from "./meanings.js";
import { blockToken, openBox, textBlock } from "./tokens.js";

/**
 * The `meta` of a `block_open` token and of its `block_close`. `closerLine` is missing if no line closes the block, and
 * `column` is where its text starts.
 */
export type Block = {
  readonly meaning: Meaning;
  readonly form: PlacedMark["form"];
  readonly column: number;
  closerLine?: number;
};

type Open = {
  readonly mark: PlacedMark;
  readonly token: Token;
  /** Counts the lists and quotes around it. */
  readonly depth: number;
  /** Counts it and the blocks around it, but for indented ones, which the parser's levels include. */
  readonly addedLevels: number;
  /** Its closer stood in a list or quote of its own. */
  isEnding?: true;
};

/** How many open blocks a closer looks through for its own. */
const MAX_UNCLOSED = 20;

export function blockOf(token: Token | undefined): Block | undefined {
  return token?.type === "block_open" || token?.type === "block_close" ? (token.meta as Block) : undefined;
}

/** A block that is never closed ends with the list item, quote or block around it. A closer with no opener shows nothing. */
export function nestBlocks(state: StateCore, options: RenderOptions): void {
  if (!state.tokens.some(markOf)) return;
  const output: Token[] = [];
  const open: Open[] = [];
  let depth = 0;

  const closeWhile = (isDue: (innermost: Open) => boolean): void => {
    for (let last = open.at(-1); last && isDue(last); last = open.at(-1)) {
      const { tag, meta, hidden, level } = last.token;
      output.push(Object.assign(blockToken(state, "block_close", tag, -1), { meta, hidden, level }));
      open.pop();
    }
  };
  const close = (closer: PlacedMark, line: number | undefined): void => {
    const index = open.slice(-MAX_UNCLOSED).findLastIndex(({ mark, isEnding }) => !isEnding && closes(closer, mark));
    if (index < 0) return;
    for (const each of open.slice(-MAX_UNCLOSED).slice(index)) {
      each.isEnding = true;
      Object.assign(each.token.meta ?? {}, { closerLine: line });
    }
    closeWhile((last) => last.isEnding === true && last.depth === depth);
  };
  const start = (mark: PlacedMark, meaning: Meaning, { map, level }: Token): void => {
    // Tabs do not nest without a set between them, so the last one was left open.
    const last = open.at(-1);
    if (meaning.is === "tab" && (isTagForm(mark.form) || mark.form === "equals") && last && closes(mark, last.mark))
      close(mark, map?.[0]);
    const meta: Block = { meaning, form: mark.form, column: mark.column };
    const around = open.at(-1)?.addedLevels ?? 0;
    const token = Object.assign(blockToken(state, "block_open", "div", 1), { map, meta, level: level + around });
    output.push(token, ...startOfBlock(state, token, meaning, options));
    open.push({ mark, token, depth, addedLevels: mark.form === "indented" ? around : around + 1 });
    if (mark.role === "alone") close(mark, map?.[0]);
  };

  for (const token of state.tokens) {
    const mark = markOf(token);
    if (!mark || mark.form === "attributes") {
      if (token.nesting < 0) closeWhile((last) => last.depth === depth);
      depth += token.nesting;
      output.push(token);
      if (token.nesting < 0) closeWhile((last) => last.isEnding === true && last.depth === depth);
      continue;
    }
    const meaning = meaningOf(mark, options.generator);
    if (meaning?.is === "html" || meaning?.is === "contents") output.push(...leafTokens(state, token, mark, meaning));
    else if (mark.role === "close") close(mark, token.map?.[0]);
    // A closer of these forms has no name, so even an unknown block has to be kept track of.
    else if (!isTagForm(mark.form)) {
      start(mark, meaning ?? { is: "plain" }, token);
      if (!meaning && /^[^{=]+$/.test(mark.rest))
        output.push(...textBlock(state, "paragraph", "p", mark.rest, token.map));
    } else if (meaning && meaning.is !== "plain") start(mark, meaning, token);
  }
  closeWhile(() => true);
  state.tokens = output;
}

function closes(closer: PlacedMark, opener: PlacedMark): boolean {
  return closer.form === opener.form && (!isTagForm(closer.form) || closer.name === opener.name);
}

/** Gives the opening token its tag, and returns what follows it at once. */
function startOfBlock(state: StateCore, token: Token, meaning: Meaning, options: RenderOptions): Token[] {
  if (meaning.is === "box") return openBox(state, token, meaning, options);
  if (meaning.is === "tab") token.attrSet("class", "tab");
  else if (meaning.is !== "element") token.hidden = true;
  else {
    token.tag = meaning.tag;
    if (meaning.className) token.attrSet("class", meaning.className);
    if (meaning.caption) return captionTokens(state, meaning.caption);
  }
  return [];
}

/** A file's name above its code. It is not Markdown: `__init__.py` stays as it is. */
export function captionTokens(state: StateCore, text: string): Token[] {
  return [Object.assign(blockToken(state, "caption", "figcaption", 0), { content: text })];
}

function leafTokens(
  state: StateCore,
  { map }: Token,
  mark: PlacedMark,
  meaning: Meaning & { is: "html" | "contents" },
): Token[] {
  if (meaning.is === "contents")
    return mark.role === "close" ? [] : [Object.assign(blockToken(state, "contents", "", 0), { map })];
  const tokens = textBlock(state, "paragraph", "p", htmlOfMark(mark.role, meaning), map);
  // A paragraph could not hold a figure, or one half of an element.
  const isBare = meaning.isBlock || mark.role === "close" || (meaning.close !== undefined && mark.role === "open");
  return tokens.map((token) => Object.assign(token, { hidden: isBare }));
}

export function htmlOfMark(role: PlacedMark["role"], { open, close }: Meaning & { is: "html" }): string {
  return html`${role !== "close" && open}${role !== "open" && close}`.text;
}
