// The marks whose following lines are no Markdown.
import type { StateBlock } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import type { GeneratorName } from "../../base/generator-names.js";
import { EMPTY_COMMENT } from "../comments.js";
import { isIndented, textOf } from "./mark-rules.js";
import { formsOf, type Mark, markOfLine, tagAt } from "./marks.js";
import { meaningOf } from "./meanings.js";

/** Reads `::: mermaid` or `{% highlight js %}` up to its closer, or else to the end, as a fence. */
export function readCodeBlock(state: StateBlock, start: number, end: number, generator: GeneratorName | null): boolean {
  const opener = markAt(state, start, generator);
  const meaning = opener?.role === "open" ? meaningOf(opener, generator) : undefined;
  if (!opener || meaning?.is !== "code") return false;
  readBodyAsCode(state, opener, meaning.info, start, end, generator);
  return true;
}

export function readBodyAsCode(
  state: StateBlock,
  opener: Mark,
  info: string,
  start: number,
  end: number,
  generator: GeneratorName | null,
): void {
  const isCloser = (mark: Mark | undefined): boolean =>
    mark?.role === "close" && mark.form === opener.form && (mark.name === "" || mark.name === opener.name);
  const isInside = (line: number): boolean =>
    line < end && (state.isEmpty(line) || entryOf(state.sCount, line) >= state.blkIndent);
  let last = start + 1;
  while (isInside(last) && !isCloser(markAt(state, last, generator, true))) last++;
  state.line = isInside(last) ? last + 1 : last;
  const content = state.getLines(start + 1, last, entryOf(state.sCount, start), true).replaceAll(EMPTY_COMMENT, "");
  Object.assign(state.push("fence", "code", 0), { info, content, map: [start, state.line] });
}

/**
 * In MkDocs, `::: package.Class` stands for text that a plugin makes from a program, and has no closer. It is shown as that
 * name. The lines that are indented below it, or below `/// name`, are options.
 */
export function readPluginCall(state: StateBlock, start: number, end: number): boolean {
  const mark = markAt(state, start, "mkdocs");
  const isCall = mark?.form === "colons" && mark.rest === "" && /\w[._]\w/.test(mark.name);
  if (!mark || !(isCall || (mark.form === "slashes" && mark.role === "open"))) return false;
  let after = start + 1;
  while (after < end && !state.isEmpty(after) && entryOf(state.sCount, after) > entryOf(state.sCount, start)) after++;
  if (!isCall && !/^[\w-]+:/.test(after > start + 1 ? textOf(state, start + 1) : "")) return false;
  const token = isCall
    ? Object.assign(state.push("fence", "code", 0), { content: `${mark.name}\n` })
    : Object.assign(state.push("mark", "", 0), { meta: { ...mark, column: entryOf(state.sCount, start) } });
  token.map = [start, after];
  state.line = after;
  return true;
}

/** The one mark that a line consists of. */
export function markAt(
  state: StateBlock,
  line: number,
  generator: GeneratorName | null,
  atAnyIndent = false,
): Mark | undefined {
  if (isIndented(state, line) && !atAnyIndent) return undefined;
  const text = textOf(state, line);
  if (!/^[:/{]/.test(text)) return undefined;
  const forms = formsOf(generator);
  const tag = tagAt(text, 0, forms);
  return markOfLine(text, forms) ?? (tag?.end === text.length ? tag.mark : undefined);
}
