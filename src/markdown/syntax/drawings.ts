import type { StateBlock } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import type { Syntax } from "../syntax.js";

const NOTICE = /^==⚠\s+Switch to EXCALIDRAW VIEW/;
const DATA = /^#{1,2} (Excalidraw Data|Text Elements|Drawing)\s*$/;

/** Leaves out what Excalidraw's plugin writes in a drawing's file: its notice, and the data that follows any notes. */
export const drawings: Syntax = {
  install: (markdown) => markdown.block.ruler.before("table", "drawing", skipPluginText),
};

function skipPluginText(state: StateBlock, start: number, end: number): boolean {
  const from = entryOf(state.bMarks, start);
  if (state.level > 0 || !"=#".includes(state.src.charAt(from))) return false;
  const line = state.src.slice(from, state.eMarks[start]);
  if (NOTICE.test(line)) {
    state.env.isDrawing = true;
    state.line = start + 1;
  } else if (line === "# Excalidraw Data" || (state.env.isDrawing && DATA.test(line))) state.line = end;
  return state.line > start;
}
