import type { StateBlock } from "markdown-it";
import { isIndented, lineAt, startOf, textOf } from "../blocks/mark-rules.js";
import { TAG_REST } from "../blocks/marks.js";
import type { Syntax } from "../syntax.js";

const BLOCKS =
  "article aside blockquote caption center dd details div dl dt figcaption figure footer h[1-6] header hr iframe li main nav ol p section summary table tbody td tfoot th thead tr ul video";
const BLOCK_TAG = new RegExp(`</?(?:${BLOCKS.replaceAll(" ", "|")})${TAG_REST}>`, "y");
const ASKS_FOR_MARKDOWN = /\smarkdown(?:=["']?(?:1|block|span)\b["']?)?(?=[\s>])/;

/**
 * In CommonMark, raw HTML runs on to a blank line. In MDX, and after `<div markdown>` in MkDocs and kramdown, a line that
 * starts with a block's tag is a line of Markdown that gets no paragraph, and the next line starts afresh.
 */
export const markdownInHtml: Syntax = {
  install(markdown, { generator }) {
    const read = (state: StateBlock, start: number, end: number, silent: boolean): boolean => {
      BLOCK_TAG.lastIndex = startOf(state, start);
      const tag = isIndented(state, start) ? undefined : BLOCK_TAG.exec(state.src)?.[0];
      if (tag === undefined) return false;
      // What follows a closing tag may be the next `<div markdown>`.
      const isLoneCloser = tag.startsWith("</") && tag === textOf(state, start) && /div|details|figure/.test(tag);
      if (generator !== "docusaurus" && !ASKS_FOR_MARKDOWN.test(tag) && !(isLoneCloser && isAfterMarkdown(state)))
        return false;
      const after = lineAt(state, BLOCK_TAG.lastIndex) + 1;
      if (after > end || silent) return after <= end;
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

function isAfterMarkdown({ tokens }: StateBlock): boolean {
  return tokens.at(-1)?.type !== "html_block";
}
