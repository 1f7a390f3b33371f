// A heading's `##` is not drawn until the cursor is on its line, so a click at its left edge lands after the marks. A cut
// or a paste there would part the heading from its marks, and its hidden sections would land under another.

import {
  ChangeSet,
  type ChangeSpec,
  EditorState,
  type Extension,
  type Transaction,
  type TransactionSpec,
} from "@codemirror/state";
import { isInCode } from "../markdown.js";
import { partsOf, prefixAt, withPrefix } from "./line-parts.js";

/** Neither a selection nor an insertion of several lines parts a heading's words from its marks. */
export const keepHeadingsWhole: Extension = [
  EditorState.transactionFilter.of(withEndsBeforeMarks),
  EditorState.transactionFilter.of(withHeadingsOnOwnLines),
];

function withEndsBeforeMarks(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  if (transaction.docChanged || !transaction.isUserEvent("select")) return transaction;
  const state = transaction.startState;
  const { main } = transaction.newSelection;
  if (main.to <= state.doc.lineAt(main.from).to) return transaction;
  const anchor = beforeMarks(state, main.anchor);
  // Within a line, the arrow keys must be able to step through the marks.
  const staysOnLine = state.doc.lineAt(main.head).from === state.doc.lineAt(state.selection.main.head).from;
  const head = staysOnLine && !transaction.isUserEvent("select.pointer") ? main.head : beforeMarks(state, main.head);
  return anchor === main.anchor && head === main.head ? transaction : [transaction, { selection: { anchor, head } }];
}

function beforeMarks(state: EditorState, position: number): number {
  const { marker, start } = partsOf(state.doc.lineAt(position));
  const isAtHeading = marker.startsWith("#") && position <= start && !isInCode(state, position);
  return isAtHeading ? Math.min(position, start - marker.length) : position;
}

function withHeadingsOnOwnLines(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  if (!transaction.isUserEvent("input") && !transaction.isUserEvent("move.drop")) return transaction;
  const specs: ChangeSpec[] = [];
  transaction.changes.iterChanges((from, to, start, _end, inserted) => {
    if (from === to && inserted.lines > 1)
      specs.push(repairs(transaction.startState, from, start, inserted.toString()));
  });
  const changes = ChangeSet.of(specs, transaction.changes.newLength);
  if (changes.empty) return transaction;
  return [transaction, { changes, selection: transaction.newSelection.map(changes, 1), sequential: true }];
}

/** For `text` that is inserted at `position`, and starts at `from` in the new document. */
function repairs(state: EditorState, position: number, from: number, text: string): ChangeSpec[] {
  const line = state.doc.lineAt(position);
  const { marker, start } = partsOf(line);
  if (isInCode(state, position)) return [];
  const gap = withPrefix("\n\n", prefixAt(state, position));
  if (position > start) return /^#{1,6} /.test(text) ? [{ from, insert: gap }] : [];
  if (!marker.startsWith("#") || start === line.to) return [];
  const marks = state.sliceDoc(beforeMarks(state, position), position);
  return [
    { from: from - marks.length, to: from },
    { from: from + text.length, insert: (/\n[ >]*$/.test(text) ? "" : gap) + marks },
  ];
}
