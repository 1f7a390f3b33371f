import type { StateCore } from "markdown-it";
import { NONCHARACTERS } from "../noncharacters.js";
import type { Syntax } from "../syntax.js";

/** Stands for a link's bar while blocks are parsed. Unicode sets this code point aside for programs' own use. */
const HIDDEN_BAR = NONCHARACTERS.tableBar;
/** Spaces on both edges, as in `| [[ | ]] |`, or a backtick, mean brackets that lie in different cells. */
const LINK_WITH_BAR = /\[\[(?=[^[\]\n]{0,1000}\|)[^\s[\]|`][^[\]\n`]{0,1000}(?<![|\s])\]\]/g;

/** The bar of `[[text|Page]]` does not end a table's cell, even if it is not escaped. */
export const tableBars: Syntax = {
  install({ core }) {
    core.ruler.before("block", "hide_bars", hideBars);
    core.ruler.after("block", "restore_bars", restoreBars);
    core.ruler.after("inline", "mark_links_with_bars", markLinks);
  },
};

function hideBars(state: StateCore): void {
  if (!state.src.includes("[[")) return;
  state.src = state.src.replace(/^.*\|.*$/gm, (line) => {
    const hidden = line.replace(LINK_WITH_BAR, (link) => link.replace(/(?<!\\)\|/g, HIDDEN_BAR));
    return hidden.includes("|") ? hidden : line;
  });
}

function restoreBars(state: StateCore): void {
  if (!state.src.includes(HIDDEN_BAR)) return;
  state.src = state.src.replaceAll(HIDDEN_BAR, "|");
  let [inRow, followsBar] = [false, false];
  for (const token of state.tokens) {
    if (token.tag === "tr") [inRow, followsBar] = [token.nesting === 1, false];
    followsBar ||= inRow && token.content.includes(HIDDEN_BAR);
    if (followsBar && token.type === "inline") token.meta = { ...token.meta, followsBar };
    token.content = token.content.replaceAll(HIDDEN_BAR, "|");
    token.info = token.info.replaceAll(HIDDEN_BAR, "|");
  }
}

/** The first release split such a link, and lost the cells that this pushed past the last column. */
function markLinks({ tokens }: StateCore): void {
  for (const { meta, children } of tokens) {
    if (!meta?.followsBar) continue;
    for (const child of children ?? []) child.meta = { ...child.meta, newlyRead: "a link's bar in a table's row" };
  }
}
