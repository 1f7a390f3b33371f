import type { EditorState, Line } from "@codemirror/state";
import { quoteMarksOf } from "../../../base/quote-marks.js";
import { nodesAt } from "../markdown.js";

/** What a line starts with. `marker` is that of a heading or a list's item, with its space, and `start` is where the words start. */
export type LineParts = {
  readonly quotes: string;
  readonly indent: string;
  readonly marker: string;
  readonly start: number;
};

const MARKER = /^([ \t]*)((?:[-*+]|\d{1,9}[.)])[ \t]+(?:\[[ xX]\][ \t]+)?|#{1,6}(?:[ \t]+|$))?/;

export function partsOf({ from, text }: Line): LineParts {
  const quotes = quoteMarksOf(text);
  const [whole = "", indent = "", marker = ""] = MARKER.exec(text.slice(quotes.length)) ?? [];
  return { quotes, indent, marker, start: from + quotes.length + whole.length };
}

/** Blank, but for the marks of its quotes. */
export function isBlank({ text }: Line): boolean {
  return !/[^\s>]/.test(text);
}

/** A selection that ends where a line's words start, as after a triple click, does not reach into that line. */
export function selectedLines({ doc, selection }: EditorState): Line[] {
  const { from, to } = selection.main;
  const [first, last] = [doc.lineAt(from), doc.lineAt(to)];
  const end = last.number > first.number && to <= partsOf(last).start ? last.number - 1 : last.number;
  return Array.from({ length: end - first.number + 1 }, (_, index) => doc.line(first.number + index));
}

/**
 * What a new line must start with to stay in the quotes and the list item of a position. A line without its `>` would
 * end a `> [!only]` callout, and publish the rest.
 */
export function prefixAt(state: EditorState, position: number): string {
  const line = state.doc.lineAt(position);
  const { quotes, indent, marker } = partsOf(line);
  const nodes = nodesAt(state, line.to, -1);
  const code = nodes.find(({ name }) => name === "FencedCode");
  // In code, a `>` or a dash is text.
  if (code) return state.sliceDoc(state.doc.lineAt(code.from).from, code.from).replace(/[^>\s]/g, " ");
  const bullet = marker.startsWith("#") ? "" : marker.replace(/\[.*/, "");
  const spaced = quotes === "" || quotes.endsWith(" ") ? quotes : `${quotes} `;
  return spaced + (nodes.some(({ name }) => name === "ListItem") ? indent + " ".repeat(bullet.length) : "");
}

/** Puts `prefix` before each line but the first. */
export function withPrefix(text: string, prefix: string): string {
  return text.replace(/\n(?=(\n)?)/g, (_, isBlankLine?: string) => `\n${isBlankLine ? prefix.trimEnd() : prefix}`);
}
