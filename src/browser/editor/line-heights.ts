import { type Extension, StateEffect } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

/**
 * When CodeMirror first measures with the cursor out of sight, it keeps only the height of the cursor's line, and
 * clicks can then land on other lines than they point at. A change of theme makes it measure all of them again.
 */
export function measureLinesAgain(): Extension {
  let lineHeight = 0;
  return EditorView.updateListener.of(({ view, heightChanged }) => {
    if (!heightChanged || Math.abs(view.defaultLineHeight - lineHeight) < 1) return;
    lineHeight = view.defaultLineHeight;
    view.dispatch({ effects: StateEffect.appendConfig.of(EditorView.theme({})) });
  });
}
