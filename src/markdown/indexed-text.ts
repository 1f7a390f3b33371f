import type { Token } from "markdown-it";
import { firstAbove, lazy } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import { required } from "../base/invariant.js";
import { type Lines, lineStarts } from "./lines.js";
import { blockOfEachLine, isCode, parseBlocks } from "./prose.js";

/** From one position in a text up to another. */
export type Span = { readonly from: number; readonly to: number };

/** Lines joined into one string, with conversions between a position in it and a line's index, and where its code is. */
export class IndexedText {
  readonly source: string;
  readonly blocks: () => readonly Token[];
  readonly #starts: readonly number[];
  readonly #blockOfLine = lazy(() => blockOfEachLine(this.blocks()));
  readonly #endOfCodeSpan = lazy(() => codeSpanFinder(this));

  constructor(
    readonly lines: Lines,
    readonly generator: GeneratorName | null,
  ) {
    this.source = lines.text.join("\n");
    this.#starts = lineStarts(lines.text);
    this.blocks = lazy(() => parseBlocks(this.source, generator));
  }

  startOf(line: number): number {
    return this.#starts[line] ?? this.source.length;
  }

  lineAt(position: number): number {
    return firstAbove(this.#starts, position) - 1;
  }

  /** The marks of the quotes and the list item that hold a position's line, with its indent. */
  containersAt(position: number): string {
    return /^[ \t>]*(?:(?:[-*+]|\d{1,9}[.)])[ \t]+)?/.exec(this.lines.text[this.lineAt(position)] ?? "")?.[0] ?? "";
  }

  endOfLineAt(position: number): number {
    return this.startOf(this.lineAt(position) + 1) - 1;
  }

  isAloneInLine({ from, to }: Span): boolean {
    const isFirst = from === this.startOf(this.lineAt(from)) + this.containersAt(from).length;
    return isFirst && this.source.slice(to, this.endOfLineAt(to)).trim() === "";
  }

  blockAt(position: number): Token | undefined {
    return this.#blockOfLine()[this.lineAt(position)];
  }

  /** Given the end of some backticks, finds the end of the code span that they open, or returns `position` if they open none. */
  endOfCodeSpan(position: number, length: number, block: Token): number {
    return this.#endOfCodeSpan()(position, length, block);
  }

  /** `source` with spaces in place of code, escaped marks and the `comments`, inside which nothing is code. */
  prose(comments: readonly Span[] = []): string {
    const codeBlocks = this.blocks()
      .filter(isCode)
      .flatMap(({ map }) => (map ? [{ from: this.startOf(map[0]), to: this.startOf(map[1]) - 1 }] : []));
    const text = blanked(this.source, [...codeBlocks, ...comments]);
    const inline: Span[] = [];
    const scanner = /\\[\\`<{]|`+/g;
    for (let found = scanner.exec(text); found; found = scanner.exec(text)) {
      const { 0: mark, index: from } = found;
      const block = this.blockAt(from);
      if (!block || block.type === "html_block") continue;
      if (mark.startsWith("`")) scanner.lastIndex = this.endOfCodeSpan(scanner.lastIndex, mark.length, block);
      inline.push({ from, to: scanner.lastIndex });
    }
    return blanked(text, inline);
  }
}

/** The text with spaces in place of all that the spans cover, but for line breaks. */
export function blanked(text: string, spans: readonly Span[]): string {
  let [result, position] = ["", 0];
  for (const { from, to } of spans.toSorted((a, b) => a.from - b.from)) {
    if (to <= position) continue;
    const start = Math.max(from, position);
    result += text.slice(position, start) + text.slice(start, to).replace(/[^\n]+/g, (run) => " ".repeat(run.length));
    position = to;
  }
  return result + text.slice(position);
}

function codeSpanFinder(text: IndexedText): (position: number, length: number, block: Token) => number {
  const runsByLength = new Map<number, number[]>();
  const cellBorders: number[] = [];
  for (const { 0: mark, index } of text.source.matchAll(/`+|(?<!\\)\|/g)) {
    if (mark === "|") cellBorders.push(index);
    else if (runsByLength.has(mark.length)) runsByLength.get(mark.length)?.push(index);
    else runsByLength.set(mark.length, [index]);
  }
  const next = (positions: readonly number[], after: number): number =>
    positions[firstAbove(positions, after - 1)] ?? Infinity;
  return (position, length, block) => {
    const blockEnd = text.startOf(required(block.map, "a block's range of lines")[1]);
    const limit = block.type === "tr_open" ? Math.min(blockEnd, next(cellBorders, position)) : blockEnd;
    const closer = next(runsByLength.get(length) ?? [], position);
    return closer < limit ? closer + length : position;
  };
}
