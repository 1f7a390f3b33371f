import type { StateBlock } from "markdown-it";
import { builtInRule, isIndented, textOf } from "../blocks/mark-rules.js";
import type { Syntax } from "../syntax.js";

const ROW = /^\|.*\|/;

/** In kramdown, a table needs no header. The rows are left to markdown-it, which is given them below an empty one. */
export const headlessTables: Syntax = {
  install(markdown) {
    const table = builtInRule("table");
    markdown.block.ruler.after("table", "headless_table", (state, start, end) => {
      const rows = rowsAt(state, start, end);
      if (rows.length === 0) return false;
      const columns = rows.reduce((most, row) => Math.max(most, row.match(/(?<!\\)\|(?!$)/g)?.length ?? 0), 1);
      const text = ["| ".repeat(columns), "|-".repeat(columns)].map((line) => `${line}|`).concat(rows);
      const inner = new markdown.block.State(text.join("\n"), markdown, state.env, []);
      if (!table(inner, 0, text.length, false) || inner.line < text.length) return false;
      const body = inner.tokens.findIndex(({ type }) => type === "tbody_open");
      for (const token of inner.tokens.toSpliced(1, body - 1)) {
        token.level += state.level;
        token.map &&= [start + Math.max(0, token.map[0] - 2), start + token.map[1] - 2];
        state.tokens.push(token);
      }
      state.line = start + rows.length;
      return true;
    });
  },
};

function rowsAt(state: StateBlock, start: number, end: number): string[] {
  const rows: string[] = [];
  const isInside = (line: number): boolean => line < end && (state.sCount[line] ?? 0) >= state.blkIndent;
  for (let line = start; isInside(line) && !isIndented(state, line) && ROW.test(textOf(state, line)); line++) {
    rows.push(textOf(state, line));
  }
  return rows;
}
