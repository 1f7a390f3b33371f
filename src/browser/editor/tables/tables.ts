// Shows each table of the text as a grid, and takes the cursor in and out of it.

import { syntaxTree } from "@codemirror/language";
import { type EditorState, type Extension, Prec, StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap } from "@codemirror/view";
import { typeInto } from "../commands/blocks.js";
import { isBlank, prefixAt } from "../commands/line-parts.js";
import { forEachBlock, type Span } from "../markdown.js";
import { activeView, closeCell, fromGrid } from "./grid.js";
import { Table } from "./table.js";
import { enterTable, TableWidget } from "./widget.js";

const NEW_TABLE = { rows: 3, columns: 3 };

/** `typed` is a table that is being typed as Markdown. It stays so until the cursor leaves it. */
type Tables = { readonly spans: readonly Span[]; readonly typed: Span | undefined; readonly grids: DecorationSet };

const holds = ({ from, to }: Span, position: number): boolean => from <= position && position <= to;

const tables = StateField.define<Tables>({
  create: (state) => tablesIn(state, false),
  update(old, transaction) {
    const { state, startState, docChanged } = transaction;
    const hasLeft = old.typed !== undefined && !holds(old.typed, state.selection.main.head);
    if (!docChanged && !hasLeft && syntaxTree(state) === syntaxTree(startState)) return old;
    return tablesIn(state, old.typed !== undefined || isTyping(transaction));
  },
  provide: (field) => EditorView.decorations.from(field, ({ grids }) => grids),
});

function isTyping(transaction: Transaction): boolean {
  return (
    !transaction.annotation(fromGrid) && (transaction.isUserEvent("input.type") || transaction.isUserEvent("delete"))
  );
}

function tablesIn(state: EditorState, isTyped: boolean): Tables {
  const all: Span[] = [];
  forEachBlock(syntaxTree(state), ({ name, from, to }) => {
    if (name !== "Table") return;
    const start = state.doc.lineAt(from).from;
    // One that starts on the line of a bullet stays Markdown.
    if (!/[^\s>]/.test(state.sliceDoc(start, from))) all.push({ from: start, to: state.doc.lineAt(to).to });
  });
  const typed = isTyped ? all.find((span) => holds(span, state.selection.main.head)) : undefined;
  const spans = all.filter((span) => span !== typed);
  const grids = spans.map(({ from, to }) =>
    Decoration.replace({ widget: new TableWidget(state.sliceDoc(from, to)), block: true }).range(from, to),
  );
  return { spans, typed, grids: Decoration.set(grids) };
}

function findGrid(state: EditorState, test: (span: Span) => boolean): Span | undefined {
  return state.field(tables, false)?.spans.find(test);
}

/** The cursor cannot stand in a grid, so the cell beside it opens. */
function enterGridAtCursor(view: EditorView): boolean {
  const { empty, head } = view.state.selection.main;
  const grid = findGrid(view.state, (span) => empty && holds(span, head));
  if (grid) enterTable(view, grid.from, head < grid.to ? "first" : "last");
  return grid !== undefined;
}

/** Up and down would step over a grid. */
function stepInto(isDown: boolean): (view: EditorView) => boolean {
  return (view) => {
    const { main } = view.state.selection;
    const target = view.moveVertically(main, isDown).head;
    const grid = findGrid(view.state, ({ from, to }) =>
      isDown ? main.head < from && from <= target : target <= to && to < main.head,
    );
    if (grid) enterTable(view, grid.from, isDown ? "first" : "last");
    return grid !== undefined;
  };
}

/** Deleting the line break beside a table would make a row of the text, or text of the table. */
function stopAtGrid(isForward: boolean): (view: EditorView) => boolean {
  return (view) => {
    const { doc, selection } = view.state;
    const line = doc.lineAt(selection.main.head);
    if (!selection.main.empty || selection.main.head !== (isForward ? line.to : line.from)) return false;
    const isBeside = (number: number): Span | undefined =>
      findGrid(view.state, ({ from, to }) => doc.lineAt(isForward ? from : to).number === number);
    const step = isForward ? 1 : -1;
    const isBlankBetween = (): boolean => isBlank(doc.line(line.number + step));
    const across = line.length > 0 ? isBeside(line.number + 2 * step) : undefined;
    const grid = isBeside(line.number + step) ?? (across && isBlankBetween() ? across : undefined);
    if (grid) enterTable(view, grid.from, isForward ? "first" : "last");
    return grid !== undefined;
  };
}

/** What is typed at a grid goes into its cell. On the line directly below one, it would be one more row. */
function typeAtGrid(view: EditorView, from: number, to: number, text: string): boolean {
  if (enterGridAtCursor(view)) {
    const cell = activeView(view);
    if (cell !== view) cell.dispatch(cell.state.replaceSelection(text));
    return true;
  }
  if (text.startsWith("|") || !isBelowGrid(view.state, from)) return false;
  const insert = `\n${prefixAt(view.state, from)}${text}`;
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length },
    userEvent: "input.type",
  });
  return true;
}

export function isBelowGrid(state: EditorState, position: number): boolean {
  const line = state.doc.lineAt(position);
  return isBlank(line) && findGrid(state, ({ to }) => to === line.from - 1) !== undefined;
}

export const liveTables: Extension = [
  tables,
  EditorView.inputHandler.of(typeAtGrid),
  Prec.high(
    keymap.of([
      ...["Enter", "Delete", "Backspace"].map((key) => ({ key, run: enterGridAtCursor })),
      { key: "ArrowDown", run: stepInto(true) },
      { key: "ArrowUp", run: stepInto(false) },
      { key: "Delete", run: stopAtGrid(true) },
      { key: "Backspace", run: stopAtGrid(false) },
    ]),
  ),
  EditorView.updateListener.of(({ view, selectionSet, focusChanged, transactions }) => {
    if (!view.hasFocus || !(selectionSet || focusChanged) || transactions.some((each) => each.annotation(fromGrid)))
      return;
    closeCell();
    // Focus alone opens no cell, or Shift+Tab could never get past one.
    if (selectionSet) enterGridAtCursor(view);
  }),
];

export function insertTable(view: EditorView): void {
  const cells = Array.from({ length: NEW_TABLE.rows }, () => new Array<string>(NEW_TABLE.columns).fill(""));
  typeInto(view, Table.of(cells).markdown, 0);
}
