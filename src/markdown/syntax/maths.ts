import type { MarkdownIt } from "markdown-it";

// `$a and $b` and `$HOME/$USER` are prose: a closing dollar follows no space, and no letter or digit follows it.
const INLINE =
  /\$\$([^$]{1,5000})\$\$|\$`([^`]{1,1000})`\$|\$(?![\s$])((?:\\.|[^$`\\\n]){1,1000})(?<!\s)\$(?![A-Za-z\d])/y;
const MAX_BLOCK_LINES = 200;

/** `$…$` and `$$…$$` become `maths` tokens; `markup` is "$$" for one that is displayed on its own. */
export function maths(markdown: MarkdownIt): void {
  markdown.inline.ruler.after("escape", "maths", (state, silent) => {
    if (state.src[state.pos] !== "$" || /[A-Za-z\d]/.test(state.src[state.pos - 1] ?? "")) return false;
    INLINE.lastIndex = state.pos;
    const [whole, displayed, quoted, plain] = INLINE.exec(state.src) ?? [];
    if (whole === undefined || state.pos + whole.length > state.posMax) return false;
    if (!silent)
      Object.assign(state.push("maths", "", 0), {
        content: displayed ?? quoted ?? plain,
        markup: displayed ? "$$" : "$",
      });
    state.pos += whole.length;
    return true;
  });

  markdown.block.ruler.before(
    "fence",
    "maths",
    (state, start, end, silent) => {
      const lineAt = (line: number): string =>
        state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]);
      if (lineAt(start).trimEnd() !== "$$") return false;
      for (let last = start + 1; last < Math.min(end, start + MAX_BLOCK_LINES) && !state.isEmpty(last); last++) {
        if (lineAt(last).trimEnd() !== "$$") continue;
        if (silent) return true;
        const content = state.getLines(start + 1, last, state.blkIndent, false);
        Object.assign(state.push("maths", "", 0), { content, markup: "$$", map: [start, last + 1] });
        state.line = last + 1;
        return true;
      }
      return false;
    },
    { alt: ["paragraph"] },
  );
}
