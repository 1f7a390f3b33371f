// A table as it is shown in the text: a grid whose cells open for editing, with buttons for rows and columns.

import { Annotation } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { element } from "../../dom.js";
import { say } from "../setup.js";
import { type Move, openCellEditor, showFormatted, showInCellEditor } from "./cell-editor.js";
import { type CellAt, Table } from "./table.js";

/** Marks a change that was made in a grid. */
export const fromGrid = Annotation.define<true>();

/** One cell at most is open. It stays so while the focus is on a button or in a dialog. */
let open:
  | { readonly grid: Grid; readonly at: CellAt; readonly editor: EditorView; readonly cell: HTMLElement }
  | undefined;

/** The editor that the toolbar acts on. */
export function activeView(page: EditorView): EditorView {
  return open?.editor ?? page;
}

export function closeCell(): void {
  open?.grid.close();
}

/** Puts rows of cells into the table, from the open cell on. */
export function fillFromOpenCell(texts: readonly (readonly string[])[]): void {
  open?.grid.change((table, at) => [table.withCells(at, texts), at]);
}

/** Gives the new table, or none to delete it, and the cell to open in it. */
type TableChange = (table: Table, at: CellAt) => readonly [Table | undefined, CellAt];

const BUTTONS = {
  table_row_above: (table, at) => [table.withRow(at.row), at],
  table_row_below: (table, { row, column }) => [table.withRow(row + 1), { row: row + 1, column }],
  table_column_before: (table, at) => [table.withColumn(at.column), at],
  table_column_after: (table, { row, column }) => [table.withColumn(column + 1), { row, column: column + 1 }],
  table_delete_row: (table, at) => [table.height > 1 ? table.withoutRow(at.row) : undefined, at],
  table_delete_column: (table, at) => [table.width > 1 ? table.withoutColumn(at.column) : undefined, at],
  table_delete: (_, at) => [undefined, at],
} as const satisfies Record<string, TableChange>;

export class Grid {
  readonly dom = element("div", { className: "md-table" });
  /** A stop for Tab, so that a wide table can be scrolled by keyboard. Enter opens its first cell. */
  readonly #scroller = element("div", { className: "md-table-scroller", tabIndex: 0 });
  readonly #body = element("tbody");
  readonly #buttons = element("div", { className: "md-table-tools", role: "group", ariaLabel: say("table_tools") });
  /** The text that each cell shows, so that only those that change are drawn again. */
  readonly #shown = new WeakMap<Element, string>();
  #table: Table;
  /** The row that was last typed in. Tab adds a row only after typing, so that passing through changes nothing. */
  #typedRow = -1;

  constructor(
    private readonly page: EditorView,
    markdown: string,
  ) {
    this.#table = Table.read(markdown);
    this.#scroller.appendChild(element("table")).append(this.#body);
    for (const [key, change] of Object.entries(BUTTONS) as [keyof typeof BUTTONS, TableChange][]) {
      const textContent = say(key);
      this.#buttons.append(element("button", { type: "button", textContent, onclick: () => this.change(change) }));
    }
    this.dom.append(this.#scroller, this.#buttons);
    this.dom.addEventListener("mousedown", (event) => this.#press(event));
    this.#buttons.addEventListener("keydown", ({ key }) => key === "Escape" && open?.editor.focus());
    this.#scroller.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== this.#scroller) return;
      event.preventDefault();
      this.enter("first");
    });
    this.show(markdown);
  }

  get #open(): typeof open {
    return open?.grid === this ? open : undefined;
  }

  show(markdown: string): void {
    const table = Table.read(markdown);
    this.#table = table;
    const at = this.#open?.at;
    if (at && (at.row >= table.height || at.column >= table.width)) this.lose();
    resize(this.#body, table.height, () => element("tr"));
    for (const [row, line] of [...this.#body.rows].entries()) {
      resize(line, table.width, () => element("td"));
      for (const [column, cell] of [...line.cells].entries()) {
        const text = table.textAt({ row, column });
        cell.style.textAlign = table.alignmentOf(column);
        if (cell === this.#open?.cell) showInCellEditor(this.#open.editor, text);
        else if (this.#shown.get(cell) !== text) showFormatted(this.page, cell, text);
        this.#shown.set(cell, text);
      }
    }
  }

  enter(end: "first" | "last"): void {
    this.#typedRow = -1;
    this.#openCell({ row: end === "first" ? 0 : this.#table.height - 1, column: 0 });
  }

  close(): void {
    const closing = this.#open;
    if (!closing) return;
    open = undefined;
    closing.editor.destroy();
    this.dom.classList.remove("open");
    showFormatted(this.page, closing.cell, this.#table.textAt(closing.at));
  }

  /** The open cell is gone, as after Undo. The text takes the focus once it has been drawn. */
  lose(): void {
    if (!this.#open) return;
    this.close();
    queueMicrotask(() => document.activeElement === document.body && this.page.focus());
  }

  change(work: TableChange): void {
    if (!this.#open) return;
    const [table, at] = work(this.#table, this.#open.at);
    this.close();
    this.#write(table, "input.table");
    if (table)
      this.#openCell({ row: Math.min(at.row, table.height - 1), column: Math.min(at.column, table.width - 1) });
    else this.page.focus();
  }

  #write(table: Table | undefined, userEvent: string): void {
    const start = this.page.posAtDOM(this.dom);
    const { from, to, insert } = difference(this.#table.markdown, table?.markdown ?? "");
    const changes = { from: start + from, to: start + to, insert };
    this.page.dispatch({ changes, selection: { anchor: start }, userEvent, annotations: fromGrid.of(true) });
  }

  #press(event: MouseEvent): void {
    const target = event.target as Element;
    const cell = target.closest("td");
    if (target.closest("button")) event.preventDefault();
    if (!cell || this.#open?.editor.dom.contains(target)) return;
    event.preventDefault();
    const editor = this.#openCell({
      row: (cell.parentElement as HTMLTableRowElement).rowIndex,
      column: cell.cellIndex,
    });
    editor?.dispatch({ selection: { anchor: editor.posAtCoords(event, false) } });
  }

  #openCell(at: CellAt, selection: "start" | "end" | "all" = "end"): EditorView | undefined {
    const cell = this.#body.rows[at.row]?.cells[at.column];
    if (!cell) return undefined;
    closeCell();
    const text = this.#table.textAt(at);
    const editor = openCellEditor(this.page, cell, text, {
      label: say("table_cell", { row: String(at.row + 1), column: String(at.column + 1) }),
      move: (where) => this.#move(at, where),
      focusButtons: () => this.#buttons.querySelector("button")?.focus(),
      onChange: (typed) => {
        this.#typedRow = at.row;
        this.#write(this.#table.withCells(at, [[typed]]), "input.type");
      },
    });
    open = { grid: this, at, editor, cell };
    this.dom.classList.add("open");
    editor.focus();
    const [anchor, head] = [selection === "end" ? text.length : 0, selection === "start" ? 0 : text.length];
    editor.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    // Tools for whole blocks then act on the table.
    this.page.dispatch({ selection: { anchor: this.page.posAtDOM(this.dom) + 1 }, annotations: fromGrid.of(true) });
    return editor;
  }

  #move({ row, column }: CellAt, where: Move): boolean {
    const { height, width } = this.#table;
    const step = {
      next: 1,
      forward: 1,
      previous: -1,
      back: -1,
      up: -width,
      down: width,
      enter: width,
      out: height * width,
    };
    const index = row * width + column + step[where];
    const at = { row: Math.floor(index / width), column: index % width };
    const isTab = where === "next" || where === "previous";
    if (index >= 0 && at.row < height) this.#openCell(at, isTab ? "all" : where === "forward" ? "start" : "end");
    else if ((where === "next" || where === "enter") && this.#typedRow === row)
      this.change((table) => [table.withRow(height), { row: height, column: 0 }]);
    else if (where === "next") return false;
    else this.#leave(index < 0 ? "above" : "below");
    return true;
  }

  /** At either end of the text, a line is added for the cursor. */
  #leave(side: "above" | "below"): void {
    const start = this.page.posAtDOM(this.dom);
    const edge = side === "above" ? start : start + this.#table.markdown.length;
    const isAtEnd = edge === (side === "above" ? 0 : this.page.state.doc.length);
    this.close();
    this.page.dispatch({
      changes: { from: edge, insert: isAtEnd ? "\n" : "" },
      selection: { anchor: side === "above" ? Math.max(0, edge - 1) : edge + 1 },
      scrollIntoView: true,
    });
    this.page.focus();
  }
}

function resize(parent: HTMLElement, count: number, make: () => HTMLElement): void {
  while (parent.children.length > count) parent.lastElementChild?.remove();
  while (parent.children.length < count) parent.append(make());
}

/** The one change that leaves the longest start and end as they are. */
function difference(old: string, text: string): { from: number; to: number; insert: string } {
  const shortest = Math.min(old.length, text.length);
  let [start, end] = [0, 0];
  while (start < shortest && old[start] === text[start]) start++;
  while (start + end < shortest && old.at(-1 - end) === text.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: text.slice(start, text.length - end) };
}
