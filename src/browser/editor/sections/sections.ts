// Finds the sections of the text, and makes, changes and removes them.

import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Tree } from "@lezer/common";
import { blocksAround, selectedText, typeInto } from "../commands/blocks.js";
import { forEachBlock, nodeAround, nodesAt, type Span, treeUpTo } from "../markdown.js";

/** `opener` is `::: only hr` or `[!only hr]`. A callout has no closer. */
export type Section = Span & { readonly names: string; readonly opener: Span; readonly closer?: Span };

export function namesInOpener(text: string): string | undefined {
  return /^(?::{3,}\s*|\[!)only\s+([^\]]+)/i.exec(text)?.[1]?.trim();
}

/** Each comes after those inside it. */
export function sectionsIn(state: EditorState, tree: Tree = treeUpTo(state, state.doc.length)): Section[] {
  return boxesIn(state, tree).filter(({ names }) => names !== "");
}

/** With the boxes of other tools, whose names are empty: they share the closing `:::`. */
function boxesIn(state: EditorState, tree: Tree): Section[] {
  const boxes: Section[] = [];
  const open: Span[] = [];
  const namesIn = ({ from, to }: Span): string => namesInOpener(state.sliceDoc(from, to)) ?? "";
  forEachBlock(tree, ({ name, from, to }) => {
    if (name === "Blockquote") {
      const [, marks = "", title = ""] =
        /^(> ?)(\[!only [^\]]*\])/i.exec(state.sliceDoc(from, state.doc.lineAt(from).to)) ?? [];
      const opener = { from: from + marks.length, to: from + marks.length + title.length };
      if (title) boxes.push({ from, to, opener, names: namesIn(opener) });
    } else if (name === "ColonLine") {
      const isOpener = /[^:\s]/.test(state.sliceDoc(from, to));
      if (isOpener) open.push({ from, to });
      const opener = isOpener ? undefined : open.pop();
      if (opener) boxes.push({ from: opener.from, to, opener, closer: { from, to }, names: namesIn(opener) });
    }
  });
  return boxes.sort((a, b) => a.to - b.to || b.from - a.from);
}

/** The innermost section that the cursor is in. A selection within a section is for a new one inside it. */
export function sectionAtCursor(state: EditorState): Section | undefined {
  const { empty, head } = state.selection.main;
  return empty ? sectionsIn(state).find(({ from, to }) => from <= head && head <= to) : undefined;
}

export function renameSection(view: EditorView, { opener, closer }: Section, names: string): void {
  const colons = /^:*/.exec(view.state.sliceDoc(opener.from, opener.to))?.[0];
  view.dispatch({ changes: { ...opener, insert: closer ? `${colons} only ${names}` : `[!only ${names}]` } });
}

/** Its text stays. That of a callout stays a quote. */
export function removeSection(view: EditorView, { opener, closer }: Section): void {
  const { doc } = view.state;
  const changes = [opener, ...(closer ? [closer] : [])].map((mark) => {
    const line = doc.lineAt(mark.from);
    return line.to > mark.to ? mark : { from: line.from, to: Math.min(line.to + 1, doc.length) };
  });
  view.dispatch({ changes });
}

/** Puts the selection in a section. With none, it is the block that the cursor is in, or a new one. */
export function restrictSelection(view: EditorView, names: string): void {
  const { state } = view;
  const selected = selectedText(state);
  if (!selected) {
    typeInto(view, `::: only ${names}\n\n:::`, 1);
    return;
  }
  const whole = withWholeBoxes(state, selected);
  const { prefix } = whole;
  const cuts = (position: number): boolean => selected.from < selected.to && canCutAt(state, position);
  const from =
    cuts(selected.from) && whole.from === paragraphAt(state, selected.from)?.from ? selected.from : whole.from;
  const to = cuts(selected.to) && whole.to === paragraphAt(state, selected.to)?.to ? selected.to : whole.to;
  const [before, after] = [
    state.sliceDoc(state.doc.lineAt(from).from, from),
    state.sliceDoc(to, state.doc.lineAt(to).to),
  ];
  const isLast = state.doc.lineAt(to).number === state.doc.lines;
  const closer = `\n${prefix}:::${after.trim() === "" && !isLast ? "" : "\n"}`;
  const changes = state.changes([
    {
      from: from - (before.length - before.trimEnd().length),
      to: from,
      insert: `${before.trim() ? "\n" : ""}${prefix}::: only ${names}\n`,
    },
    { from: to, to: to + (after.length - after.trimStart().length), insert: closer },
  ]);
  view.dispatch({
    changes,
    selection: { anchor: changes.mapPos(to, -1) },
    scrollIntoView: true,
    userEvent: "input.block",
  });
}

function paragraphAt(state: EditorState, position: number): Span | undefined {
  const paragraph = nodeAround(state, position, "Paragraph");
  return paragraph?.parent?.name === "Document" ? paragraph : undefined;
}

/** A paragraph can be cut between its words, but not inside a link or bold text. */
function canCutAt(state: EditorState, position: number): boolean {
  return nodesAt(state, position, 0)[0]?.name === "Paragraph";
}

/** A section must hold both ends of another, or neither. */
function withWholeBoxes(state: EditorState, selected: Span): ReturnType<typeof blocksAround> {
  let span = blocksAround(state, selected);
  for (const box of boxesIn(state, treeUpTo(state, state.doc.length))) {
    const holds = (mark?: Span): boolean => mark !== undefined && span.from <= mark.from && mark.from <= span.to;
    if (box.closer && holds(box.opener) !== holds(box.closer))
      span = blocksAround(state, { from: Math.min(span.from, box.from), to: Math.max(span.to, box.to) });
  }
  return span;
}
