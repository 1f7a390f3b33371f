// A section's first and last lines are drawn as a frame, so a selection can hold one of them unseen. What is left of the
// section keeps its frame, and the part that is cut, copied or dragged gets one.

import { EditorState, type Extension, MapMode, Transaction, type TransactionSpec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Span } from "../markdown.js";
import { type Section, sectionsIn } from "./sections.js";

export const keepFramesWhole: Extension = [
  EditorState.transactionFilter.of(withEdgesKept),
  EditorState.transactionFilter.of((transaction) => (turnsSectionIntoText(transaction) ? [] : transaction)),
  EditorView.clipboardOutputFilter.of(withEdgesAdded),
];

/** Whether a button, such as Code, would leave a section's first line in place as mere text. Everyone would read the rest. */
function turnsSectionIntoText(transaction: Transaction): boolean {
  const isByHand = ["input.type", "input.paste", "input.drop", "delete", "move"].some((event) =>
    transaction.isUserEvent(event),
  );
  if (!transaction.docChanged || isByHand) return false;
  const kept = sectionsIn(transaction.startState).flatMap(
    ({ opener }) => transaction.changes.mapPos(opener.from + 1, 1, MapMode.TrackDel) ?? [],
  );
  const now = kept.length > 0 ? sectionsIn(transaction.state) : [];
  return kept.some((position) => !now.some(({ opener }) => opener.from <= position && position <= opener.to));
}

/** The sections that the selection leaves, innermost first, and those that it enters, outermost first. */
function crossedBySelection(state: EditorState): { left: Section[]; entered: Section[] } {
  const { from, to } = state.selection.main;
  const sections = to > state.doc.lineAt(from).to ? sectionsIn(state) : [];
  const holds = (mark: Span): boolean => from <= mark.from && mark.to <= to;
  return {
    left: sections.filter(({ opener, closer }) => closer && holds(closer) && !holds(opener)),
    entered: sections.filter((section) => holds(section.opener) && to < section.to).reverse(),
  };
}

const lineOf = ({ doc }: EditorState, mark?: Span): string[] => (mark ? [doc.lineAt(mark.from).text] : []);

function withEdgesKept(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  const { startState: state, changes } = transaction;
  const { from, to } = state.selection.main;
  let typed: string | undefined;
  changes.iterChanges((start, end, _from, _to, inserted) => {
    if (start === from && end === to) typed = inserted.toString();
  });
  const isByHand = typed === "" || transaction.isUserEvent("input.type") || transaction.isUserEvent("input.paste");
  const isDragged = transaction.isUserEvent("move.drop");
  if (typed === undefined || !(transaction.isUserEvent("move") ? isDragged : isByHand)) return transaction;
  const { left, entered } = crossedBySelection(state);
  const edges = [
    ...left.flatMap(({ closer }) => lineOf(state, closer)),
    ...entered.flatMap(({ opener }) => lineOf(state, opener)),
  ];
  if (edges.length === 0) return transaction;
  const [last, line] = [entered.at(-1), state.doc.lineAt(to)];
  const quote = last && !last.closer && to > line.from ? "> " : "";
  const rest = last || to < line.to ? `\n${quote}` : "";
  const kept = edges.join("\n") + rest;
  // Text that replaces only a section's own belongs in that section.
  const startsInside = entered[0] !== undefined && state.doc.lineAt(entered[0].from).from === from;
  const [before, after] = startsInside ? [kept, ""] : ["", `\n${kept}`];
  if (isDragged) {
    const place = startsInside ? changes.mapPos(from, -1) : changes.mapPos(to, 1);
    return [transaction, { changes: { from: place, insert: before + after }, sequential: true }];
  }
  return {
    changes: { from, to, insert: before + typed + after },
    selection: { anchor: from + before.length + typed.length },
    userEvent: transaction.annotation(Transaction.userEvent) ?? "delete",
    scrollIntoView: true,
  };
}

/** The edges stand alone on their lines, also if the text is pasted into the middle of a line. */
function withEdgesAdded(text: string, state: EditorState): string {
  const { left, entered } = crossedBySelection(state);
  const openers = left.toReversed().flatMap(({ opener }) => lineOf(state, opener));
  const closers = entered.toReversed().flatMap(({ closer }) => lineOf(state, closer));
  const apart = (lines: string[]): string => (lines.length > 0 ? `\n${lines.join("\n")}\n` : "");
  const { from, to } = state.selection.main;
  const sections = text.includes("\n") ? sectionsIn(state) : [];
  const start = sections.some((section) => section.from === from) ? "\n" : "";
  const end = sections.some(({ closer }) => closer?.to === to) ? "\n" : "";
  return (apart(openers) || start) + text + (apart(closers) || end);
}
