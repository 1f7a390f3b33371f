import type { StateBlock } from "markdown-it";
import { isIndented, lineAt, startOf } from "../blocks/mark-rules.js";
import { TAG_REST } from "../blocks/marks.js";
import type { Syntax } from "../syntax.js";

const TAG = new RegExp(`</?(?!(?:pre|script|style|svg|textarea)\\b)([a-z][a-z\\d]{0,20})${TAG_REST}>`, "y");
const BLOCK =
  /^(article|aside|blockquote|caption|center|d[dlt]|details|div|figcaption|figure|footer|h[1-6r]|header|iframe|li|main|nav|[ou]l|p|section|summary|table|tbody|t[dhr]|tfoot|thead)$/;
const ASKS_FOR_MARKDOWN = /\smarkdown(?:=["']?(?:1|block|span)\b["']?)?(?=[\s>])/;
/** What follows one of these may be the next `<div markdown>`, or a fence. */
const CLOSER = /^<\/(div|details|figure)>$/;

/**
 * In CommonMark, raw HTML runs on to a blank line. In MDX, and after `<div markdown>` in MkDocs and kramdown, a line that
 * starts with a tag is a line of Markdown that gets no paragraph, and the next line starts afresh.
 */
export const markdownInHtml: Syntax = {
  install(markdown, { generator }) {
    const read = (state: StateBlock, start: number, end: number, silent: boolean): boolean => {
      TAG.lastIndex = startOf(state, start);
      const [tag, name = ""] = (!isIndented(state, start) && TAG.exec(state.src)) || [];
      if (tag === undefined) return false;
      const after = lineAt(state, TAG.lastIndex) + 1;
      const isAlone = state.src.slice(TAG.lastIndex, state.eMarks[after - 1]).trim() === "";
      const isRead =
        generator === "docusaurus"
          ? BLOCK.test(name) || (isAlone && !silent)
          : BLOCK.test(name) && (ASKS_FOR_MARKDOWN.test(tag) || (isAlone && CLOSER.test(tag) && !followsHtml(state)));
      if (!isRead || after > end) return false;
      if (silent) return true;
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

function followsHtml({ tokens }: StateBlock): boolean {
  return tokens.at(-1)?.type === "html_block";
}
