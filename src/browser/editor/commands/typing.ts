// What Enter, Backspace, Home and Tab do in the text.

import { deleteMarkupBackward, insertNewlineContinueMarkupCommand } from "@codemirror/lang-markdown";
import type { ChangeSpec, EditorState, Text } from "@codemirror/state";
import { EditorView, type KeyBinding } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { isInCode, nodeAround } from "../markdown.js";
import { setup } from "../setup.js";
import { leaveStyles } from "./inline.js";
import { isBlank, partsOf, prefixAt, selectedLines, withPrefix } from "./line-parts.js";

/** Tab is taken only where it moves a list's item, so it always comes to leave the text. */
export const typingKeys: readonly KeyBinding[] = [
  { key: "Enter", run: enter, shift: breakLine },
  { key: "Backspace", run: ({ state }) => wouldJoinSectionMark(state, -1) },
  { key: "Delete", run: ({ state }) => wouldJoinSectionMark(state, 1) },
  { key: "Backspace", run: deleteMarkupBackward },
  { key: "Home", run: (view) => goToWords(view, false), shift: (view) => goToWords(view, true) },
  { key: "Tab", run: indentItem, shift: outdentItem },
];

const continueMarkup = insertNewlineContinueMarkupCommand({ nonTightLists: false });
/** A paragraph that starts so is some other block, whose lines belong together. */
const OTHER_BLOCK = /^([|<{]|\$\$|!!!|\?\?\?|===|%%|#acl|\[[!^])/;

/** The texts in which Enter has just left a blank line. Those who know Markdown press it twice. */
const afterBlankLine = new WeakSet<Text>();

function type(view: EditorView, text: string): true {
  view.dispatch(view.state.replaceSelection(text), { scrollIntoView: true, userEvent: "input" });
  return true;
}

function enter(view: EditorView): boolean {
  if (!view.state.selection.main.empty) type(view, "");
  leaveStyles(view);
  const { state } = view;
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  if (afterBlankLine.delete(state.doc) && line.length === 0) return true;
  const code = nodeAround(state, head, "FencedCode");
  if (code) {
    const prefix = prefixAt(state, head);
    return type(view, `\n${prefix}${/^[ \t]*/.exec(state.sliceDoc(line.from, head).slice(prefix.length))?.[0]}`);
  }
  // Markdown would join two lines into one paragraph. In a vault it does not.
  if (setup.links !== "obsidian" && endsParagraph(state, head)) type(view, withPrefix("\n\n", prefixAt(state, head)));
  else if (!continueMarkup(view)) return false;
  else if (!separateFromAbove(view, line.number)) return true;
  afterBlankLine.add(view.state.doc);
  return true;
}

function endsParagraph(state: EditorState, position: number): boolean {
  const paragraph = nodeAround(state, position, "Paragraph");
  const line = state.doc.lineAt(position);
  if (!paragraph || paragraph.parent?.name === "ListItem" || position <= partsOf(line).start) return false;
  const start = state.sliceDoc(paragraph.from, paragraph.from + 4);
  const isBelowCalloutTitle = start.startsWith("[!") && line.from > paragraph.from;
  return isBelowCalloutTitle || !OTHER_BLOCK.test(start);
}

/** Words on the blank line below a paragraph or a list would join it, so they get a paragraph of their own. */
export const typingBetweenBlocks = EditorView.inputHandler.of((view, from, to, text) => {
  const { state } = view;
  const line = state.doc.lineAt(from);
  if (setup.links === "obsidian" || view.composing || line.length > 0 || from === 0 || !/^\p{L}/u.test(text))
    return false;
  const above = state.doc.lineAt(from - 1);
  const wouldJoin = nodeAround(state, above.to, "ListItem") !== undefined || endsParagraph(state, above.to);
  // Two spaces end a line that Shift+Enter has broken.
  if (!wouldJoin || isBlank(above) || above.text.endsWith("  ") || isInCode(state, from)) return false;
  const isAboveText = to < state.doc.length && !isBlank(state.doc.lineAt(to + 1));
  view.dispatch({
    changes: { from, to, insert: `\n${text}${isAboveText ? "\n" : ""}` },
    selection: { anchor: from + 1 + text.length },
    userEvent: "input.type",
  });
  return true;
});

/** After Enter has ended a list. Text directly below its last item would be read as a part of that. */
function separateFromAbove(view: EditorView, lineNumber: number): boolean {
  const line = view.state.doc.lineAt(view.state.selection.main.head);
  const hasEnded = line.number === lineNumber && line.number > 1 && isBlank(line);
  return hasEnded && !isBlank(view.state.doc.line(line.number - 1)) && type(view, `\n${line.text}`);
}

/** A new line in the same paragraph. */
function breakLine(view: EditorView): boolean {
  const { state } = view;
  const { from } = state.selection.main;
  const needsSpaces = setup.links !== "obsidian" && nodeAround(state, from, "Paragraph", "Task");
  return type(view, `${needsSpaces ? "  " : ""}\n${prefixAt(state, from)}`);
}

/** Text that joined a section's first or last line would become a name, or leave the section open. */
function wouldJoinSectionMark(state: EditorState, step: -1 | 1): boolean {
  const { doc, selection } = state;
  const line = doc.lineAt(selection.main.head);
  const [edge, end] = step < 0 ? [line.from, 0] : [line.to, doc.length];
  if (!selection.main.empty || selection.main.head !== edge || edge === end) return false;
  const pair = [line, doc.line(line.number + step)];
  return pair.every(({ length }) => length > 0) && pair.some(({ to }) => nodeAround(state, to, "ColonLine"));
}

/** Home stops first after a bullet, a task's box or a quote's `>`, since typing before those would break the line. */
function goToWords(view: EditorView, selects: boolean): boolean {
  const { state } = view;
  const { main } = state.selection;
  const line = state.doc.lineAt(main.head);
  const { marker, start } = partsOf(line);
  const head = nodeAround(state, line.to, "FencedCode")
    ? line.from + prefixAt(state, line.to).length
    : start - (marker.startsWith("#") ? marker.length : 0);
  // In a line that wraps, Home goes to the start of the cursor's row.
  if (head === line.from || main.head <= head || view.moveToLineBoundary(main, false).head > head) return false;
  view.dispatch({
    selection: { anchor: selects ? main.anchor : head, head },
    scrollIntoView: true,
    userEvent: "select",
  });
  return true;
}

function itemAtCursor(state: EditorState): SyntaxNode | undefined {
  return nodeAround(state, state.doc.lineAt(state.selection.main.from).to, "ListItem");
}

/** The item goes below the one before it. */
function indentItem(view: EditorView): boolean {
  const item = itemAtCursor(view.state);
  const above = item?.parent?.getChildren("ListItem").findLast(({ from }) => from < item.from);
  if (!item || !above) return false;
  const { indent, marker } = partsOf(view.state.doc.lineAt(above.from));
  return moveItem(view, item, indent.length + marker.replace(/\[.*/, "").length, above.getChild("OrderedList"));
}

function outdentItem(view: EditorView): boolean {
  const item = itemAtCursor(view.state);
  const outer = item?.parent?.parent;
  if (!item || outer?.name !== "ListItem") return false;
  return moveItem(view, item, partsOf(view.state.doc.lineAt(outer.from)).indent.length, outer.parent, outer);
}

/** Gives the item and what is below it a new indent. In `list` it takes the number after that of `above`, or of the last. */
function moveItem(
  view: EditorView,
  item: SyntaxNode,
  width: number,
  list: SyntaxNode | null,
  above = list?.getChildren("ListItem").at(-1),
): true {
  const { state } = view;
  const first = state.doc.lineAt(item.from);
  const { indent, marker, start } = partsOf(first);
  const last = Math.max(state.doc.lineAt(item.to).number, selectedLines(state).at(-1)?.number ?? 0);
  const changes: ChangeSpec[] = [];
  for (let number = first.number; number <= last; number++) {
    const line = state.doc.line(number);
    const parts = partsOf(line);
    const from = line.from + parts.quotes.length;
    const insert = " ".repeat(Math.max(0, parts.indent.length + width - indent.length));
    if (!isBlank(line)) changes.push({ from, to: from + parts.indent.length, insert });
  }
  const digits = /^\d+/.exec(marker)?.[0];
  const previous = above ? Number.parseInt(partsOf(state.doc.lineAt(above.from)).marker, 10) || 0 : 0;
  if (digits)
    changes.push({
      from: start - marker.length,
      to: start - marker.length + digits.length,
      insert: String(previous + 1),
    });
  view.dispatch({ changes, userEvent: "input.indent" });
  return true;
}
