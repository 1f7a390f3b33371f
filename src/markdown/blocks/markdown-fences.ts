import type { MarkdownIt } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import { argumentsOf, firstOf } from "./arguments.js";
import { builtInRule, type PlacedMark, readIndented, textOf } from "./mark-rules.js";

const OPENER = /^[`~]{3,20} ?(?:mdx-code-block$|(admonish)(?: (.*))?$)/;

/** Reads the fences that hold Markdown: Docusaurus's `mdx-code-block`, which shows no frame, and mdBook's box `admonish`. */
export function readMarkdownFences(markdown: MarkdownIt): void {
  const fence = builtInRule("fence");
  markdown.block.ruler.before("fence", "markdown_fence", (state, start, end) => {
    const [opener, isBox, rest = ""] = OPENER.exec(textOf(state, start)) ?? [];
    if (!opener || !fence(state, start, end, false)) return false;
    const after = state.line;
    const isClosed = after > start + 1 && textOf(state, after - 1).startsWith(state.tokens.at(-1)?.markup ?? "");
    state.tokens.pop();
    const box = isBox && boxMark(rest, entryOf(state.sCount, start));
    if (box) Object.assign(state.push("mark", "", 0), { meta: box, map: [start, start + 1] });
    readIndented(state, start + 1, isClosed ? after - 1 : after, state.blkIndent);
    if (box) Object.assign(state.push("mark", "", 0), { meta: { ...box, role: "close" }, map: [after - 1, after] });
    state.line = after;
    return true;
  });
}

/** The same box as `/// kind | Title` makes. */
function boxMark(rest: string, column: number): PlacedMark {
  const given = argumentsOf(rest);
  const [name = "note", title = firstOf(given, "title") ?? ""] = given.bare;
  return { form: "slashes", role: "open", name, rest: title, column };
}
