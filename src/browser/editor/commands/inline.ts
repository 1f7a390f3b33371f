// Bold, italic and the like.

import { type ChangeSpec, EditorSelection, type EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { isInCode, nodeAround, nodesAt, type Span, treeUpTo } from "../markdown.js";
import { partsOf, selectedLines } from "./line-parts.js";

export const INLINE_STYLES = {
  bold: { node: "StrongEmphasis", mark: "**" },
  italic: { node: "Emphasis", mark: "*" },
  strike: { node: "Strikethrough", mark: "~~" },
  code: { node: "InlineCode", mark: "`" },
} as const;

export type InlineStyle = (typeof INLINE_STYLES)[keyof typeof INLINE_STYLES];

/** Marks inside these would break them. */
const WHOLE = ["WikiLink", "Image", "InlineCode", "Autolink", "URL", "Escape"];
const SPANS = ["StrongEmphasis", "Emphasis", "Strikethrough", "Link"];

export function hasStyle(state: EditorState, style: InlineStyle): boolean {
  return styledAround(state, state.selection.main, style) !== undefined;
}

export function toggleStyle(view: EditorView, style: InlineStyle): void {
  const { state } = view;
  const { empty, head } = state.selection.main;
  if (empty && toggleAtCursor(view, style)) return;
  const spans = empty ? [state.wordAt(head) ?? state.selection.main] : selectedWords(state);
  const styled = spans.map((span) => styledAround(state, span, style));
  const changes = styled.every(Boolean)
    ? spans.flatMap((span, index) => unstyle(state, span, styled[index] as SyntaxNode))
    : spans.flatMap((span, index) => (styled[index] ? [] : addStyle(state, span, style)));
  const changed = state.changes(changes);
  const [from, to] = empty ? [head, head] : [spans[0]?.from ?? head, spans.at(-1)?.to ?? head];
  const selection = EditorSelection.range(changed.mapPos(from, 1), changed.mapPos(to, empty ? 1 : -1));
  view.dispatch({ changes: changed, selection, userEvent: "input.format" });
}

/** As in a word processor, the style then holds, or stops, for what is typed next. False inside a word. */
function toggleAtCursor(view: EditorView, style: InlineStyle): boolean {
  const { state } = view;
  const { mark } = style;
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  const [before, after] = [state.sliceDoc(line.from, head), state.sliceDoc(head, line.to)];
  const dispatch = (changes: ChangeSpec, anchor: number): true => {
    view.dispatch({ changes, selection: { anchor }, userEvent: "input.format" });
    return true;
  };
  const marksAfter = /^[*~`]*/.exec(after)?.[0] ?? "";
  // Two stars are bold alone.
  const closes = marksAfter.includes(mark) && !(mark === "*" && marksAfter === "**") && before.includes(mark);
  if (closes && before.endsWith(mark) && !nodeAround(state, head, style.node))
    return dispatch({ from: head - mark.length, to: head + mark.length }, head - mark.length);
  if (closes && after.startsWith(mark)) {
    // A space before the closing mark would undo the style.
    const spaces = before.slice(before.trimEnd().length);
    return dispatch({ from: head - spaces.length, to: head + mark.length, insert: mark + spaces }, head + mark.length);
  }
  const styled = styledAround(state, { from: head, to: head }, style);
  if (styled) return dispatch(marksOf(styled), head - mark.length);
  const word = state.wordAt(head);
  if (word && word.from < head && head < word.to) return false;
  return dispatch({ from: head, insert: mark + mark }, head + mark.length);
}

/** The selected words of each line or cell, without the marks that start the line. */
function selectedWords(state: EditorState): Span[] {
  const { from, to } = state.selection.main;
  return selectedLines(state).flatMap((line) => {
    const start = Math.max(from, partsOf(line).start);
    const text = state.sliceDoc(start, Math.max(start, Math.min(to, line.to)));
    const isMarkup = /^[\s>]*(:::|\[!\w)|^[\s>|:*_=-]*$/.test(line.text);
    if (isMarkup || nodeAround(state, start, "FencedCode", "CodeBlock")) return [];
    const words = nodeAround(state, start, "Table") ? /[^|\s](?:(?:\\\||[^|])*[^|\s])?/g : /\S(?:.*\S)?/g;
    return Array.from(text.matchAll(words), ({ 0: found, index }) => ({
      from: start + index,
      to: start + index + found.length,
    }));
  });
}

function styledAround(state: EditorState, { from, to }: Span, { node }: InlineStyle): SyntaxNode | undefined {
  return nodesAt(state, from, from === to ? 0 : 1).find((each) => each.name === node && each.to >= to);
}

function marksOf({ firstChild, lastChild }: SyntaxNode): Span[] {
  return [firstChild, lastChild].flatMap((mark) => (mark ? { from: mark.from, to: mark.to } : []));
}

/** The words on either side of the span keep the style. */
function unstyle(state: EditorState, { from, to }: Span, node: SyntaxNode): ChangeSpec[] {
  const [opening, closing] = marksOf(node) as [Span, Span];
  const insert = state.sliceDoc(opening.from, opening.to);
  const before = state.sliceDoc(opening.to, Math.max(from, opening.to)).trimEnd();
  const after = state.sliceDoc(Math.min(to, closing.from), closing.from).trimStart();
  return [
    /[^*_~]/.test(before) ? { from: opening.to + before.length, insert } : opening,
    /[^*_~]/.test(after) ? { from: closing.from - after.length, insert } : closing,
  ];
}

/** The span grows to hold whatever it would cut in two. Marks of the same style inside it go. */
function addStyle(state: EditorState, span: Span, { node, mark }: InlineStyle): ChangeSpec[] {
  const cuts = (each: SyntaxNode): boolean =>
    WHOLE.includes(each.name) || (SPANS.includes(each.name) && (each.from >= span.from || each.to <= span.to));
  const from = nodesAt(state, span.from, 0).findLast(cuts)?.from ?? span.from;
  const to = nodesAt(state, span.to, 0).findLast(cuts)?.to ?? span.to;
  const inner: Span[] = [];
  treeUpTo(state, to).iterate({
    from,
    to,
    enter: (each) =>
      void (each.name === node && each.from >= from && each.to <= to && inner.push(...marksOf(each.node))),
  });
  return [{ from, insert: mark }, ...inner, { from: to, insert: mark }];
}

/** Moves the cursor past the closing marks that it stands before, so that a new line does not cut them off. */
export function leaveStyles(view: EditorView): void {
  const { state } = view;
  const { head } = state.selection.main;
  const line = state.doc.lineAt(head);
  const marks = /^[*~`]+$/.exec(state.sliceDoc(head, line.to))?.[0];
  const before = state.sliceDoc(line.from, head);
  if (!marks || !before.includes(marks.slice(-1)) || (isInCode(state, head) && marks !== "`")) return;
  const from = line.from + before.trimEnd().length;
  view.dispatch({ changes: { from, to: head }, selection: { anchor: from + marks.length } });
}
