// Puts whole blocks into the text, or around a part of it, without cutting any other in two.

import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { CONTAINERS, isInCell, nodeAround, nodesAt, type Span } from "../markdown.js";
import { INLINE_STYLES, toggleStyle } from "./inline.js";
import { isBlank, partsOf, prefixAt, selectedLines, withPrefix } from "./line-parts.js";

/** The paragraph, heading, table or code that holds a position. */
function leafBlockAt(state: EditorState, position: number): SyntaxNode | undefined {
  const line = state.doc.lineAt(position);
  return nodesAt(state, line.to, line.length === 0 ? 0 : -1).findLast(
    (node) => node.type.is("Block") && !CONTAINERS.includes(node.name),
  );
}

/** Where a new block goes: at the cursor on a blank line, else before or after the block that the cursor is in. */
export function placeForBlock(state: EditorState, position: number): Span {
  const block = leafBlockAt(state, position);
  const line = state.doc.lineAt(position);
  const quote = nodeAround(state, line.to, "Blockquote");
  const isTitleOfCallout = quote !== undefined && quote.from >= line.from && /^[\s>]*\[!/.test(line.text);
  const isAtStart = block?.from === position && !isTitleOfCallout;
  const at = isAtStart ? position : state.doc.lineAt(block?.to ?? position).to;
  return { from: at, to: at };
}

/** Writes `block` in place of `span`, with a blank line on either side. Gives where it starts. The cursor goes below it. */
export function insertBlock(view: EditorView, block: string, { from, to }: Span): number {
  const { doc } = view.state;
  const [first, last] = [doc.lineAt(from), doc.lineAt(to)];
  const prefix = prefixAt(view.state, from);
  const { start, marker, quotes } = partsOf(first);
  const isAfterText = from > start || marker.startsWith("#");
  const isBelowText = first.number > 1 && marker === "" && !isBlank(doc.line(first.number - 1));
  const before = isAfterText ? "\n\n" : isBelowText ? "\n" : quotes.endsWith(">") && from > first.from ? " " : "";
  const next = last.number < doc.lines ? doc.line(last.number + 1) : undefined;
  const after = to < last.to || !next || (!isAfterText && isBlank(next)) ? "\n\n" : isBlank(next) ? "" : "\n";
  const insert = withPrefix(before + block + after, prefix);
  const skipsBlank = after === "" && next !== undefined && partsOf(next).quotes.trim() === quotes.trim();
  view.dispatch({
    changes: { from, to, insert },
    selection: { anchor: from + insert.length + (skipsBlank ? next.length + 1 : 0) },
    scrollIntoView: true,
    userEvent: "input.block",
  });
  return from + (before === " " ? 1 : withPrefix(before, prefix).length);
}

/**
 * The whole blocks that a span reaches into, side by side in one container, as whole lines. A block that shares its
 * first line with a bullet, or with the start of a quote, brings its container.
 */
export function blocksAround(state: EditorState, { from, to }: Span): Span & { readonly prefix: string } {
  const { doc } = state;
  const blocksOnLine = (position: number): SyntaxNode[] =>
    nodesAt(state, doc.lineAt(position).to, -1).filter((node) => node.type.is("Block"));
  const [opening, closing] = [blocksOnLine(from), blocksOnLine(to)];
  const lineOf = (position: number): number => doc.lineAt(position).number;
  const holdsAll = (node: SyntaxNode): boolean =>
    node.name === "Document" ||
    (["Blockquote", "ListItem"].includes(node.name) &&
      node.to >= to &&
      lineOf(node.from) < lineOf(childIn(opening, node).from));
  const childIn = (nodes: readonly SyntaxNode[], container: SyntaxNode): Span =>
    nodes.findLast((node) => isBelow(node, container) && !node.name.endsWith("List")) ?? { from, to };
  const container = opening.find(holdsAll) as SyntaxNode;
  const [first, last] = [childIn(opening, container), childIn(closing, container)];
  const line = doc.lineAt(first.from);
  const isQuote = state.sliceDoc(first.from, first.from + 1) === ">";
  const prefix = isQuote ? state.sliceDoc(line.from, first.from) : (/^[\s>]*/.exec(line.text)?.[0] ?? "");
  return { from: line.from, to: doc.lineAt(Math.max(to, last.to)).to, prefix };
}

function isBelow({ parent }: SyntaxNode, container: SyntaxNode): boolean {
  if (!parent) return false;
  return (parent.name === container.name && parent.from === container.from) || isBelow(parent, container);
}

/** The selection, less the blank lines at its ends. */
export function selectedText(state: EditorState): Span | undefined {
  const lines = selectedLines(state).filter((line) => !isBlank(line));
  const [first, last] = [lines[0], lines.at(-1)];
  const { from, to } = state.selection.main;
  return first && last && { from: Math.max(from, first.from), to: Math.min(to, last.to) };
}

/** Makes a callout of the selected blocks, or starts an empty one. */
export function addCallout(view: EditorView): void {
  const { state } = view;
  const selected = selectedText(state);
  if (!selected) {
    typeInto(view, "> [!NOTE]\n> ", 1);
    return;
  }
  const { from, to, prefix } = blocksAround(state, selected);
  const lines = state.sliceDoc(from, to).split("\n");
  const quoted = ["[!NOTE]", ...lines.map((line) => line.slice(prefix.length))].map((line) =>
    `${prefix}> ${line}`.trimEnd(),
  );
  const insert = quoted.join("\n");
  const isAboveText = to < state.doc.length && !isBlank(state.doc.lineAt(to + 1));
  view.dispatch({
    changes: { from, to, insert: insert + (isAboveText ? `\n${prefix.trimEnd()}` : "") },
    selection: { anchor: from + insert.length },
    userEvent: "input.block",
  });
}

/** Code within a line, or else a block of it. In a block of code, it takes the fences away. */
export function toggleCode(view: EditorView): void {
  const { state } = view;
  const { doc, selection } = state;
  const fences = nodeAround(state, selection.main.from, "FencedCode")?.getChildren("CodeMark");
  const selected = selectedText(state);
  const isCell = isInCell(state);
  if (fences) {
    const lines = fences.map(({ from }) => doc.lineAt(from));
    view.dispatch({ changes: lines.map(({ from, to }) => ({ from, to: Math.min(to + 1, doc.length) })) });
  } else if (!selected && !isCell) typeInto(view, "```\n\n```", 1);
  else if (!selected || isCell || doc.lineAt(selected.from).to >= selected.to) toggleStyle(view, INLINE_STYLES.code);
  else {
    const { from, to, prefix } = blocksAround(state, selected);
    const fence = prefix + (state.sliceDoc(from, to).includes("```") ? "~~~~" : "```");
    view.dispatch({
      changes: [
        { from, insert: `${fence}\n` },
        { from: to, insert: `\n${fence}` },
      ],
    });
  }
}

/** Inserts a block, and puts the cursor at the end of one of its lines, counted from 0. */
export function typeInto(view: EditorView, block: string, line: number): void {
  const start = insertBlock(view, block, placeForBlock(view.state, view.state.selection.main.head));
  const { doc } = view.state;
  view.dispatch({ selection: { anchor: doc.line(doc.lineAt(start).number + line).to }, scrollIntoView: true });
}
