// Draws a frame around each section, callout, quote and block of code.

import { syntaxTree } from "@codemirror/language";
import { type EditorState, type RangeSet, StateField } from "@codemirror/state";
import { BlockWrapper, EditorView } from "@codemirror/view";
import { forEachBlock } from "../markdown.js";
import { sectionsIn } from "../sections/sections.js";

export const liveBlocks = StateField.define<RangeSet<BlockWrapper>>({
  create: framesIn,
  update: (frames, { docChanged, state, startState }) =>
    docChanged || syntaxTree(state) !== syntaxTree(startState) ? framesIn(state) : frames,
  provide: (field) => EditorView.blockWrappers.from(field),
});

function framesIn(state: EditorState): RangeSet<BlockWrapper> {
  const { doc } = state;
  const spans: { className: string; from: number; to: number }[] = [];
  const frame = (className: string, from: number, to: number): void => {
    spans.push({ className, from, to });
  };
  const sections = sectionsIn(state, syntaxTree(state));
  const starts = new Set(sections.map(({ from }) => from));
  for (const { from, to } of sections) frame("md-frame md-section", from, to);
  forEachBlock(syntaxTree(state), ({ name, from, to }) => {
    if (name === "FencedCode") frame("md-frame md-code", from, to);
    if (name !== "Blockquote" || starts.has(from)) return;
    const kind = /^> ?\[!(\w+)/.exec(doc.sliceString(from, doc.lineAt(from).to))?.[1];
    frame(kind ? `md-frame md-callout md-callout-${kind.toLowerCase()}` : "md-quote", from, to);
  });
  const ends: number[] = [];
  const frames = spans
    .sort((a, b) => a.from - b.from)
    .map(({ className, from, to }) => {
      while ((ends.at(-1) ?? from) < from) ends.pop();
      // The higher rank is the outer frame.
      const rank = Math.max(0, 100 - ends.push(to));
      return BlockWrapper.create({ tagName: "div", attributes: { class: className }, rank }).range(
        doc.lineAt(from).from,
        to,
      );
    });
  return BlockWrapper.set(frames, true);
}
