import type { Span } from "../../markdown/indexed-text.js";

export type TextEdit = Span & { readonly text: string };

/** Of edits that overlap, only the first is made. */
export function withEdits(text: string, edits: readonly TextEdit[]): string {
  let [edited, position] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.from - b.from)) {
    if (edit.from < position) continue;
    edited += text.slice(position, edit.from) + edit.text;
    position = edit.to;
  }
  return edited + text.slice(position);
}
