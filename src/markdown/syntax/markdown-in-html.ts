// In CommonMark, raw HTML runs on to a blank line, and holds no Markdown. MDX, MkDocs and kramdown read it otherwise.
import type { StateBlock } from "markdown-it";
import { type BlockRule, builtInRule, isIndented, lineAt, startOf, textOf } from "../blocks/mark-rules.js";
import { TAG_REST } from "../blocks/marks.js";
import type { Syntax } from "../syntax.js";

const TAG = new RegExp(`</?(?!(?:pre|script|style|svg|textarea)\\b)([a-z][a-z\\d]{0,20})${TAG_REST}>`, "y");
const BLOCK =
  /^(article|aside|blockquote|caption|center|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|iframe|li|main|nav|[ou]l|p|section|summary|table|tbody|t[dhr]|tfoot|thead)$/;
const ASKS_FOR_MARKDOWN = /\smarkdown(?:=["']?(?:1|block|span)\b["']?)?(?=[\s>])/;
const MAX_ELEMENT_LINES = 100;

/**
 * A line that starts with a tag is a line of Markdown that gets no paragraph, and the next line starts afresh. Outside MDX,
 * a block's tag must ask for that, as `<div markdown>` does. Any other block is raw HTML up to its closing tag.
 */
export const markdownInHtml: Syntax = {
  install(markdown, { generator }) {
    const rawHtml = builtInRule("html_block");
    const read: BlockRule = (state, start, end, silent) => {
      TAG.lastIndex = startOf(state, start);
      const [tag, name = ""] = (!isIndented(state, start) && TAG.exec(state.src)) || [];
      if (tag === undefined) return false;
      const after = lineAt(state, TAG.lastIndex) + 1;
      const isAlone = state.src.slice(TAG.lastIndex, state.eMarks[after - 1]).trim() === "";
      if (after > end || (!BLOCK.test(name) && (silent || !isAlone))) return false;
      if (silent) return true;
      if (BLOCK.test(name) && generator !== "docusaurus" && !ASKS_FOR_MARKDOWN.test(tag)) {
        const afterElement = lineAfterElement(state, name, start, end);
        return afterElement !== undefined && rawHtml(state, start, afterElement, false);
      }
      const content = state.getLines(start, after, state.blkIndent, false).trim().replace(ASKS_FOR_MARKDOWN, "");
      Object.assign(state.push("paragraph_open", "p", 1), { hidden: true, map: [start, after] });
      Object.assign(state.push("inline", "", 0), { content, children: [], map: [start, after] });
      state.push("paragraph_close", "p", -1).hidden = true;
      state.line = after;
      return true;
    };
    markdown.block.ruler.before("html_block", "markdown_in_html", read, { alt: ["paragraph", "blockquote"] });
  },
};

/** Undefined if a blank line comes first, or if what follows is indented and would become code. */
function lineAfterElement(state: StateBlock, name: string, start: number, end: number): number | undefined {
  const tags = new RegExp(`<(/?)${name}\\b`, "g");
  let depth = 0;
  for (let line = start; line < Math.min(end, start + MAX_ELEMENT_LINES) && !state.isEmpty(line); line++) {
    for (const [, slash] of textOf(state, line).matchAll(tags)) depth += slash ? -1 : 1;
    if (depth <= 0) return isIndented(state, line + 1) ? undefined : line + 1;
  }
  return undefined;
}
