// Headings, lists and quotes: what a line is, by the mark at its start.

import type { ChangeSpec, EditorState, Line } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { nodeAround } from "../markdown.js";
import { isBlank, partsOf, selectedLines } from "./line-parts.js";

export type LineKind = { readonly pattern: RegExp; marker(index: number): string };

export const BULLETS: LineKind = { pattern: /^[-*+]\s+$/, marker: () => "- " };
export const NUMBERS: LineKind = { pattern: /^\d+[.)]\s+$/, marker: (index) => `${index + 1}. ` };
export const TASKS: LineKind = { pattern: /\[.\]/, marker: () => "- [ ] " };

/** Level 0 is ordinary text. */
export function heading(level: number): LineKind {
  return { pattern: new RegExp(`^#{${level}}\\s*$`), marker: () => (level === 0 ? "" : `${"#".repeat(level)} `) };
}

export function isLineOf({ doc, selection }: EditorState, { pattern }: LineKind): boolean {
  return pattern.test(partsOf(doc.lineAt(selection.main.from)).marker);
}

/** Makes the selected lines of this kind, whatever they were. If they all are already, they become ordinary text. */
export function toggleLines(view: EditorView, kind: LineKind): void {
  const { state } = view;
  const lines = linesToMark(state);
  const isOn = lines.every((line) => kind.pattern.test(partsOf(line).marker));
  const changes = lines.map((line, index): ChangeSpec => {
    const { quotes, marker, start } = partsOf(line);
    const gap = quotes.endsWith(">") && start - marker.length === line.from + quotes.length ? " " : "";
    return { from: start - marker.length, to: start, insert: isOn ? "" : gap + kind.marker(index) };
  });
  const isList = !kind.marker(0).startsWith("#");
  // Text that touches a list's item would be read as a part of it.
  const apart = lines.flatMap((line) => (isOn && isList ? blankAbove(state, line) : []));
  dispatchKeepingCursor(view, [...apart, ...changes, ...(!isOn && isList ? blankBelow(state, lines) : [])]);
}

export function isQuoted(state: EditorState): boolean {
  return nodeAround(state, state.selection.main.from, "Blockquote") !== undefined;
}

/** A callout is left as it is, since taking a line out of `> [!only]` would publish it. */
export function toggleQuote(view: EditorView): void {
  const { state } = view;
  const lines = selectedLines(state);
  const isPlainQuote = (line: Line): boolean => {
    const quote = nodeAround(state, line.to, "Blockquote");
    return quote !== undefined && !/^>\s*\[!/.test(state.sliceDoc(quote.from, quote.from + 9));
  };
  const isOn = lines.every(isPlainQuote);
  const changes = lines.map((line): ChangeSpec => {
    const { quotes } = partsOf(line);
    const to = line.from + quotes.length;
    return isOn ? { from: line.from + Math.max(0, quotes.lastIndexOf(">")), to } : { from: to, insert: "> " };
  });
  dispatchKeepingCursor(view, [...changes, ...(isOn ? [] : blankBelow(state, lines))]);
}

function linesToMark(state: EditorState): Line[] {
  const lines = selectedLines(state).filter(
    (line) => !nodeAround(state, line.to, "FencedCode", "Table", "ColonLine") && !/^[\s>]*>\s*\[!\w/.test(line.text),
  );
  return lines.length > 1 ? lines.filter((line) => !isBlank(line)) : lines;
}

function blankAbove({ doc }: EditorState, line: Line): ChangeSpec[] {
  if (line.number === 1 || isBlank(doc.line(line.number - 1))) return [];
  return [{ from: line.from, insert: `${partsOf(line).quotes.trimEnd()}\n` }];
}

function blankBelow({ doc }: EditorState, lines: readonly Line[]): ChangeSpec[] {
  const last = lines.at(-1);
  const next = last && last.number < doc.lines ? doc.line(last.number + 1) : undefined;
  if (!last || !next || isBlank(next) || partsOf(next).marker !== "" || partsOf(next).indent !== "") return [];
  return [{ from: next.from, insert: `${partsOf(next).quotes.trimEnd()}\n` }];
}

function dispatchKeepingCursor(view: EditorView, specs: ChangeSpec): void {
  const changes = view.state.changes(specs);
  const { anchor, head } = view.state.selection.main;
  const selection = { anchor: changes.mapPos(anchor, 1), head: changes.mapPos(head, 1) };
  view.dispatch({ changes, selection, scrollIntoView: true, userEvent: "input.format" });
}
