import MarkdownIt, { type StateBlock, type StateCore } from "markdown-it";
import definitionListPlugin from "markdown-it-deflist";
import { builtInRule, textOf } from "../blocks/mark-rules.js";
import { EMPTY_COMMENT } from "../comments.js";
import type { Syntax } from "../syntax.js";

const MAX_TERMS = 10;

/** `Term`, and below it `: definition`. */
export const definitionLists: Syntax = {
  install(markdown) {
    markdown.use(definitionListPlugin);
    // A comment would start raw HTML, and leave the definition below it with no term.
    const readList = builtInRule("deflist", new MarkdownIt().use(definitionListPlugin));
    markdown.block.ruler.before(
      "html_block",
      "comment_as_term",
      (state, start, end) => textOf(state, start) === EMPTY_COMMENT && readList(state, start, end, false),
    );
    markdown.block.ruler.after("deflist", "further_term", readFurtherTerm);
    markdown.core.ruler.after("block", "joined_definition_lists", joinLists);
  },
};

/** The plugin takes one term for a definition. Each term above that one becomes a list, which is then joined to the next. */
function readFurtherTerm(state: StateBlock, start: number, end: number): boolean {
  let line = start + 1;
  const isTerm = (): boolean =>
    line < Math.min(end, start + MAX_TERMS) && /^[\p{L}\p{N}`*_[]/u.test(textOf(state, line));
  while (isTerm()) line++;
  if (line === start + 1 || line >= end || !/^:[ \t]+\S/.test(textOf(state, line))) return false;
  state.push("dl_open", "dl", 1);
  state.push("dt_open", "dt", 1);
  Object.assign(state.push("inline", "", 0), { content: textOf(state, start), children: [], map: [start, start + 1] });
  state.push("dt_close", "dt", -1);
  state.push("dl_close", "dl", -1);
  state.line = start + 1;
  return true;
}

function joinLists(state: StateCore): void {
  const isSeam = (index: number): boolean =>
    state.tokens[index]?.type === "dl_close" && state.tokens[index + 1]?.type === "dl_open";
  state.tokens = state.tokens.filter((_, index) => !isSeam(index) && !isSeam(index - 1));
}
