import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension, Range } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import type { Span } from "../markdown.js";

export const HIDDEN = Decoration.replace({});
/** Markdown's own marks, while the cursor is at them. */
export const MARKUP = Decoration.mark({ class: "md-markup" });

/** What a decorator is given. */
export type Canvas = {
  readonly state: EditorState;
  add(decoration: Decoration, from: number, to?: number): void;
  /** Whether the selection touches this text, which then shows its marks. */
  isEdited(from: number, to: number): boolean;
};

/** Adds the decorations of one node. False skips those inside it. */
export type Decorator = (node: SyntaxNode, canvas: Canvas) => boolean | undefined;

export function decorate(
  state: EditorState,
  decorator: Decorator,
  spans: readonly Span[],
  hasFocus: boolean,
): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  const { main } = state.selection;
  const canvas: Canvas = {
    state,
    add(decoration, from, to) {
      // A plugin may not hide a line break.
      if (to === undefined) ranges.push(decoration.range(from));
      else if (from < to && (!decoration.point || state.doc.lineAt(from).to >= to))
        ranges.push(decoration.range(from, to));
    },
    // The ends alone count, or a long selection would lay out all that it covers anew.
    isEdited: (from, to) => hasFocus && [main.anchor, main.head].some((end) => end >= from && end <= to),
  };
  for (const { from, to } of spans)
    syntaxTree(state).iterate({ from, to, enter: ({ node }) => decorator(node, canvas) });
  return Decoration.set(ranges, true);
}

/** Keeps what is in sight decorated. */
export function liveDecorations(decorator: Decorator): Extension {
  const decorationsOf = (view: EditorView): DecorationSet =>
    decorate(view.state, decorator, view.visibleRanges, view.hasFocus);
  return ViewPlugin.define(
    (view) => ({
      decorations: decorationsOf(view),
      update(update: ViewUpdate): void {
        const { docChanged, selectionSet, viewportChanged, focusChanged, state, startState } = update;
        if (
          docChanged ||
          selectionSet ||
          viewportChanged ||
          focusChanged ||
          syntaxTree(state) !== syntaxTree(startState)
        )
          this.decorations = decorationsOf(view);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  );
}
