// Shows headings as headings, bullets as bullets, and the first line of a callout or a section as its label.

import { Decoration } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { namesInOpener } from "../sections/sections.js";
import { type Canvas, type Decorator, HIDDEN, liveDecorations, MARKUP } from "./decorator.js";
import {
  BulletWidget,
  CALLOUT_KINDS,
  CalloutKindWidget,
  RuleWidget,
  SectionLabelWidget,
  TaskWidget,
} from "./widgets.js";

const lineOfClass = (name: string): Decoration => Decoration.line({ class: name });
const NUMBER = Decoration.mark({ class: "md-number" });

const decorateLines: Decorator = (node, canvas) => {
  const { name, from, to } = node;
  const { state, add, isEdited } = canvas;
  const line = state.doc.lineAt(from);
  const withSpace = to + Number(state.sliceDoc(to, to + 1) === " ");
  const level = /Heading(\d)$/.exec(name)?.[1];
  if (level) add(lineOfClass(`md-heading md-h${level}`), line.from);
  else if (name === "HeaderMark")
    add(isEdited(line.from, line.to) || node.parent?.name.startsWith("Setext") ? MARKUP : HIDDEN, from, withSpace);
  else if (name === "QuoteMark") add(isEdited(from, withSpace - 1) ? MARKUP : HIDDEN, from, withSpace);
  else if (name === "ListMark") showItem(node, withSpace, canvas);
  else if (name === "HorizontalRule")
    add(isEdited(from, to) ? MARKUP : Decoration.replace({ widget: new RuleWidget() }), from, to);
  else if (name === "ColonLine") showColonLine(node, canvas);
  else if (name === "Blockquote") showCalloutTitle(node, canvas);
  else if (name === "CodeInfo" || (name === "CodeMark" && node.parent?.name === "FencedCode")) add(MARKUP, from, to);
  return true;
};

export const liveLines = liveDecorations(decorateLines);

function showItem(mark: SyntaxNode, end: number, { state, add, isEdited }: Canvas): void {
  // A dash is a bullet only once its space has been typed.
  if (end === mark.to) return;
  let depth = 0;
  for (let node = mark.parent; node; node = node.parent) if (node.name === "ListItem") depth++;
  const line = state.doc.lineAt(mark.from);
  const indent = /(?<=^|> ) *$/.exec(state.sliceDoc(line.from, mark.from))?.[0] ?? "";
  const task = mark.nextSibling?.name === "Task" ? mark.nextSibling.firstChild : null;
  const to = task ? Math.min(task.to + 1, line.to) : end;
  add(Decoration.line({ class: "md-item", attributes: { style: `--depth: ${depth}` } }), line.from);
  if (isEdited(mark.from - indent.length, to - 1)) {
    add(MARKUP, mark.from, to);
    return;
  }
  add(HIDDEN, mark.from - indent.length, mark.from);
  const isNumbered = mark.parent?.parent?.name === "OrderedList";
  const widget = task ? new TaskWidget(state.sliceDoc(task.from, task.to) !== "[ ]") : new BulletWidget();
  add(isNumbered && !task ? NUMBER : Decoration.replace({ widget }), mark.from, to);
}

function showColonLine({ from, to }: SyntaxNode, { state, add, isEdited }: Canvas): void {
  const text = state.sliceDoc(from, to);
  const names = namesInOpener(text);
  const shown = names === undefined ? HIDDEN : Decoration.replace({ widget: new SectionLabelWidget(names) });
  const isCloser = /^:+\s*$/.test(text);
  add(isEdited(from, to) || (names === undefined && !isCloser) ? MARKUP : shown, from, to);
  if (isCloser && !isEdited(from, to)) add(lineOfClass("md-closer"), state.doc.lineAt(from).from);
}

function showCalloutTitle({ from }: SyntaxNode, { state, add, isEdited }: Canvas): void {
  const [, marks = "", title] = /^(> ?)(\[![^\]]+\])/.exec(state.sliceDoc(from, state.doc.lineAt(from).to)) ?? [];
  if (title === undefined) return;
  const [start, end] = [from + marks.length, from + marks.length + title.length];
  const names = namesInOpener(title);
  const kind = CALLOUT_KINDS.find((each) => title.toLowerCase() === `[!${each}]`);
  const widget = names === undefined ? kind && new CalloutKindWidget(kind) : new SectionLabelWidget(names);
  add(!widget || isEdited(start, end) ? MARKUP : Decoration.replace({ widget }), start, end);
}
