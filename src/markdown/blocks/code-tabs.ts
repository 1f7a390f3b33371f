// In Docsy's `tabpane`, a tab's body is code, unless the tab or the pane says that it is text.
import type { StateBlock } from "markdown-it";
import { entryOf } from "../../base/collections.js";
import { type Arguments, argumentsOf, firstOf } from "./arguments.js";
import { pushMark, startOf } from "./mark-rules.js";
import { markAt, readBodyAsCode } from "./verbatim.js";

const openPanes = new WeakMap<StateBlock, Arguments>();

export function readCodeTab(state: StateBlock, start: number, end: number): boolean {
  const mark = markAt(state, start, "hugo");
  if (mark?.name === "tabpane" && mark.role === "open") openPanes.set(state, argumentsOf(mark.rest));
  else if (mark?.name === "tabpane") openPanes.delete(state);
  const pane = openPanes.get(state);
  // Hugo renders what stands between `{{% %}}` as Markdown.
  const isRaw = state.src.startsWith("{{<", startOf(state, start));
  if (!pane || !isRaw || mark?.name !== "tab" || mark.role !== "open") return false;
  const tab = argumentsOf(mark.rest);
  const setting = (name: string): string | undefined => firstOf(tab, name) ?? firstOf(pane, name);
  if (setting("text") === "true" || setting("code") === "false") return false;
  const header = setting("langequalsheader") === "true" ? (firstOf(tab, "header") ?? tab.bare[0]) : undefined;
  const column = entryOf(state.sCount, start);
  pushMark(state, { ...mark, column }, [start, start + 1]);
  readBodyAsCode(state, mark, firstOf(tab, "lang") ?? header ?? firstOf(pane, "lang") ?? "", start, end, "hugo");
  pushMark(state, { ...mark, role: "close", column }, [state.line - 1, state.line]);
  return true;
}
