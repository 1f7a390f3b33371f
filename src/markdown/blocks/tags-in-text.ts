// Tags that share a line with text. The block rules find only those that have their lines to themselves.
import type { StateCore, Token } from "markdown-it";
import type { GeneratorName } from "../../base/generator-names.js";
import type { PlacedMark } from "./mark-rules.js";
import { formsOf, isTagForm, type Mark, tagAt } from "./marks.js";
import { type Meaning, meaningOf } from "./meanings.js";
import { htmlOfMark } from "./nesting.js";
import { blockToken, type LineRange, textBlock } from "./tokens.js";

const MAY_HOLD_TAG = /\{%|\{\{\s?[<%#]|<\/?[A-Z]/;

/** A tag that opens or closes a block splits its paragraph. Any other becomes HTML, or shows nothing. */
export function readTagsInText(state: StateCore, generator: GeneratorName | null): void {
  if (!formsOf(generator).some(isTagForm) || !MAY_HOLD_TAG.test(state.src)) return;
  const output: Token[] = [];
  let isSplit = false;
  for (const token of state.tokens) {
    const isText = token.type === "inline" || token.type === "html_block";
    if (isText && MAY_HOLD_TAG.test(token.content)) {
      const paragraph = output.at(-1)?.type === "paragraph_open" && token.type === "inline" ? output.at(-1) : undefined;
      const parts = partsOf(token, generator, paragraph !== undefined);
      if (paragraph && parts.length > 1) {
        output.pop();
        for (const part of parts) output.push(...tokensOf(state, part, paragraph));
        isSplit = true;
        continue;
      }
      token.content = parts.join("");
    }
    // The paragraph that was split has no closing token any more.
    if (!isSplit) output.push(token);
    isSplit = false;
  }
  state.tokens = output;
}

/** Runs of text, and between them the marks of blocks, if `maySplit`. */
function partsOf({ type, content }: Token, generator: GeneratorName | null, maySplit: boolean): (string | Mark)[] {
  const parts: (string | Mark)[] = [];
  let [text, copied] = ["", 0];
  for (const { mark, from, to } of tagsIn(content, generator, type === "inline")) {
    const meaning = meaningOf(mark, generator);
    text += content.slice(copied, from);
    copied = to;
    if (maySplit && meaning && isBlock(meaning)) {
      parts.push(text, mark);
      text = "";
    } else if (meaning?.is === "html") text += htmlOfMark(mark.role, meaning);
    else if (meaning?.is === "code") text += codeSpanMark(meaning.info, mark.role);
  }
  return [...parts, text + content.slice(copied)];
}

function isBlock(meaning: Meaning): boolean {
  return meaning.is === "html" ? meaning.isBlock === true : meaning.is !== "plain" && meaning.is !== "code";
}

function codeSpanMark(info: string, role: Mark["role"]): string {
  if (role === "alone") return "";
  return info === "math" ? "$" : "``";
}

/** Outside code spans, and not behind a backslash, if the text `isMarkdown`. */
function* tagsIn(
  text: string,
  generator: GeneratorName | null,
  isMarkdown: boolean,
): Generator<{ mark: Mark; from: number; to: number }> {
  const forms = formsOf(generator);
  const scanner = isMarkdown ? /\\.|`+|[{<]/g : /[{<]/g;
  const unclosed = new Set<string>();
  for (let found = scanner.exec(text); found; found = scanner.exec(text)) {
    const { 0: sign, index } = found;
    if (sign.startsWith("`") && !unclosed.has(sign)) {
      const closer = new RegExp(`(?<!\`)${sign}(?!\`)`, "g");
      closer.lastIndex = scanner.lastIndex;
      if (closer.test(text)) scanner.lastIndex = closer.lastIndex;
      else unclosed.add(sign);
    }
    const tag = sign.length === 1 ? tagAt(text, index, forms) : undefined;
    if (!tag) continue;
    yield { mark: tag.mark, from: index, to: tag.end };
    scanner.lastIndex = tag.end;
  }
}

function tokensOf(state: StateCore, part: string | Mark, { map, level }: Token): Token[] {
  const lines: LineRange | null = map && [...map];
  if (typeof part === "string") return part.trim() === "" ? [] : textBlock(state, "paragraph", "p", part.trim(), lines);
  const meta: PlacedMark = { ...part, column: 0 };
  return [Object.assign(blockToken(state, "mark", "", 0), { meta, map: lines, level })];
}
