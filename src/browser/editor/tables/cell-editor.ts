// The small editor that opens in one cell, so that a cell has the same formatting, links and pictures as the text.

import { completionStatus } from "@codemirror/autocomplete";
import { redo, standardKeymap, undo } from "@codemirror/commands";
import { Annotation, EditorState, type Extension, Facet, Prec, RangeSet } from "@codemirror/state";
import { type Decoration, EditorView, keymap } from "@codemirror/view";
import { element } from "../../dom.js";
import { decorate } from "../live/decorator.js";
import { decorateInline, liveInline } from "../live/inline.js";
import { cellLanguage } from "../markdown.js";

/** What the text's editor hands down to those of its cells. */
export const cellExtensions = Facet.define<Extension>();

export type Move = "next" | "previous" | "forward" | "back" | "up" | "down" | "enter" | "out";

export type CellHost = {
  readonly label: string;
  onChange(text: string): void;
  /** False leaves the key to the browser. */
  move(where: Move): boolean;
  focusButtons(): void;
};

const fromTable = Annotation.define<true>();

export function openCellEditor(page: EditorView, cell: HTMLElement, doc: string, host: CellHost): EditorView {
  const move = (where: Move) => (): boolean => host.move(where);
  const atEdge = (where: Move, isAtEdge: (view: EditorView) => boolean) => (view: EditorView) =>
    view.state.selection.main.empty && isAtEdge(view) && host.move(where);
  const isOnLine = (end: "first" | "last") => (view: EditorView) => {
    const [cursor, edge] = [view.state.selection.main.head, end === "first" ? 0 : view.state.doc.length];
    return Math.abs((view.coordsAtPos(cursor)?.bottom ?? 0) - (view.coordsAtPos(edge)?.bottom ?? 0)) < SAME_LINE_PX;
  };
  const keys = keymap.of([
    { key: "Tab", run: move("next"), shift: move("previous") },
    { key: "Enter", run: move("enter"), shift: (view) => typeBreak(view) },
    { key: "ArrowUp", run: atEdge("up", isOnLine("first")) },
    { key: "ArrowDown", run: atEdge("down", isOnLine("last")) },
    { key: "ArrowLeft", run: atEdge("back", ({ state }) => state.selection.main.head === 0) },
    { key: "ArrowRight", run: atEdge("forward", ({ state }) => state.selection.main.head === state.doc.length) },
    { key: "Alt-F10", run: () => focusButtons(host) },
    // The text has the one history.
    { key: "Mod-z", run: () => undo(page), shift: () => redo(page), preventDefault: true },
    { key: "Mod-y", run: () => redo(page), preventDefault: true },
    ...standardKeymap,
  ]);
  cell.replaceChildren();
  return new EditorView({
    doc,
    parent: cell,
    extensions: [
      cellLanguage,
      // Completion would take the key while it is still only waiting to look.
      Prec.highest(
        keymap.of([{ key: "Escape", run: ({ state }) => completionStatus(state) !== "active" && host.move("out") }]),
      ),
      keys,
      page.state.facet(cellExtensions),
      liveInline,
      EditorView.contentAttributes.of({ "aria-label": host.label }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((each) => each.annotation(fromTable))) host.onChange(state.doc.toString());
      }),
    ],
  });
}

const SAME_LINE_PX = 8;

function typeBreak(view: EditorView): true {
  view.dispatch(view.state.replaceSelection("\n"));
  return true;
}

function focusButtons(host: CellHost): true {
  host.focusButtons();
  return true;
}

/** After Undo. A space that is typed at a cell's end is not in the table, and must stay. */
export function showInCellEditor(editor: EditorView, text: string): void {
  const { doc } = editor.state;
  if (doc.toString().replace(/^ +| +$/g, "") === text) return;
  const changes = { from: 0, to: doc.length, insert: text };
  editor.dispatch({ changes, selection: { anchor: text.length }, annotations: fromTable.of(true) });
}

/** A cell that is not being edited looks the same, and costs no editor. */
export function showFormatted(page: EditorView, cell: HTMLElement, doc: string): void {
  cell.replaceChildren(doc);
  if (!/[*_~`[\\<:@]/.test(doc)) return;
  cell.replaceChildren();
  const state = EditorState.create({ doc, extensions: cellLanguage });
  RangeSet.spans<Decoration>([decorate(state, decorateInline, [{ from: 0, to: doc.length }], false)], 0, doc.length, {
    span(from, to, marks) {
      let parent = cell;
      for (const { spec } of marks)
        parent = parent.appendChild(element(spec.tagName ?? "span", { className: spec.class }));
      parent.append(doc.slice(from, to));
    },
    point: (_from, _to, { spec }) => cell.append(spec.widget?.toDOM(page) ?? ""),
  });
}
