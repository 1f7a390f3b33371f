// A line without its `>` ends a `> [!only]` callout and publishes the rest, so what a tool types must keep the marks.

import { quoteDepthOf, quoteMarksOf } from "../../base/quote-marks.js";

/** Where the line that holds an offset starts, and its marks. */
export function lineAt(text: string, offset: number): { readonly start: number; readonly marks: string } {
  const start = text.slice(0, offset).lastIndexOf("\n") + 1;
  return { start, marks: quoteMarksOf(text.slice(start)) };
}

/** Moves the selection off the marks of its lines: its start past them, and its end back to the line above. */
export function leaveOutQuoteMarks(text: HTMLTextAreaElement): void {
  const [first, last] = [lineAt(text.value, text.selectionStart), lineAt(text.value, text.selectionEnd)];
  const from = Math.max(text.selectionStart, first.start + first.marks.length);
  const to = text.selectionEnd < last.start + last.marks.length ? last.start - 1 : text.selectionEnd;
  text.setSelectionRange(from, Math.max(from, to));
}

/** If a quote starts at an offset: the marks of the line above, which stands outside it. */
export function marksOutsideQuote(text: string, offset: number): string | undefined {
  const { start, marks } = lineAt(text, offset);
  const above = start === 0 ? "" : lineAt(text, start - 1).marks;
  return offset === start && quoteDepthOf(marks) > quoteDepthOf(above) ? above : undefined;
}
