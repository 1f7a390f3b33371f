// A heading's `##` is not drawn until the cursor is on its line, so a click at its left edge lands after the marks. A cut
// from there would leave an empty heading behind, and with it the hidden sections that belong under the moved one.

import { EditorState, type Transaction, type TransactionSpec } from "@codemirror/state";
import { isInCode } from "../markdown.js";
import { partsOf } from "./line-parts.js";

/** A selection of several lines does not part a heading's words from its marks. */
export const keepHeadingsWhole = EditorState.transactionFilter.of(withEndsBeforeMarks);

function withEndsBeforeMarks(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  if (transaction.docChanged || !transaction.isUserEvent("select")) return transaction;
  const state = transaction.startState;
  const { main } = transaction.newSelection;
  if (main.to <= state.doc.lineAt(main.from).to) return transaction;
  const anchor = beforeMarks(state, main.anchor);
  // The arrow keys must be able to step through the marks.
  const head = transaction.isUserEvent("select.pointer") ? beforeMarks(state, main.head) : main.head;
  return anchor === main.anchor && head === main.head ? transaction : [transaction, { selection: { anchor, head } }];
}

function beforeMarks(state: EditorState, position: number): number {
  const { marker, start } = partsOf(state.doc.lineAt(position));
  const isAtHeading = marker.startsWith("#") && position <= start && !isInCode(state, position);
  return isAtHeading ? Math.min(position, start - marker.length) : position;
}
