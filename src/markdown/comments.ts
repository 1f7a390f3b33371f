// Comments in a page's text.

import type { Token } from "markdown-it";
import { firstAbove } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import { required } from "../base/invariant.js";
import type { LinkStyle } from "../base/url.js";
import { definitionCommentsIn } from "./definition-comments.js";
import { type Lines, lineStarts, numberAt } from "./lines.js";
import { type BlockFinder, blockFinderFor, blockOfEachLine, isCode, parseBlocks } from "./prose.js";

/** The settings that decide which marks hide text. */
export type BodySyntax = { readonly links: LinkStyle; readonly generator: GeneratorName | null };

export type Comment = {
  readonly text: string;
  readonly line: number;
  /** Infinity if it is never closed. */
  readonly lastLine: number;
  /** The rest of its last line, and the line after. */
  readonly followedBy: string;
};

/** `tangled` means that the limit of passes was reached, so comments may remain. */
export type StrippedText = { readonly lines: Lines; readonly comments: readonly Comment[]; readonly tangled: boolean };

/** What is left of an HTML comment. Authors put one between two lists to keep them apart, and that must still work. */
export const EMPTY_COMMENT = "<!---->";

export const MAX_COMMENT_PASSES = 20;

/** Whether a section is commented out. It has no guard then, so it is hidden even from those who see comments. */
export function holdsSection({ text }: Pick<Comment, "text">): boolean {
  return /:::|\[!only/i.test(text);
}

/** A comment that runs from `opening` to the end of its last line. */
export type LineComment = {
  readonly opening: string;
  readonly line: number;
  readonly lastLine: number;
  /** For a `[//]:` comment: whether it stands in text, where it is no definition. */
  readonly isInText?: boolean;
};

/** A section's `:::` line may end with a comment. */
const TRAILING_COMMENT = /(?:<!--.{0,500}-->|%%.{0,500}%%)$/;

type Range = { readonly from: number; readonly to: number; readonly closed: boolean };

/** Takes out `<!-- -->` and `%% %%` comments, outside code. All that is published is made from what is left. */
export function stripComments(lines: Lines, { links }: BodySyntax): StrippedText {
  const comments: Comment[] = [];
  let rest = lines;
  // A fence inside a comment makes what follows look like code, so look again once that comment is gone.
  for (let pass = 0; rest.text.some((line) => /<!--(?!-->)|%%/.test(line)); pass++) {
    const text = new IndexedText(rest);
    const ranges = findComments(text, links);
    if (ranges.length === 0) break;
    if (pass === MAX_COMMENT_PASSES) return { lines: rest, comments, tangled: true };
    for (const range of ranges) comments.push(commentAt(text, range));
    rest = withoutRanges(text, ranges);
  }
  return { lines: rest, comments, tangled: false };
}

/**
 * A passage's lines, one for one, without the comments that `readBody` leaves in them for the parser. Gives the same
 * array if there are none.
 */
export function withoutLeftoverComments(
  lines: readonly string[],
  blockAt: BlockFinder = blockFinderFor(lines),
): readonly string[] {
  const definitions = definitionCommentsIn(lines, blockAt);
  if (definitions.length === 0 && !lines.some((line) => line.includes(EMPTY_COMMENT))) return lines;
  const shown = lines.map((line, index) => {
    const block = blockAt(index);
    return block && isCode(block) ? line : line.replaceAll(EMPTY_COMMENT, "");
  });
  for (const { start, end, prefix } of definitions) {
    shown.fill("", start, end);
    // The marker of a list's item stays, since the lines below may belong to it.
    if (/[^\s>]/.test(prefix)) shown[start] = prefix.trimEnd();
  }
  return shown;
}

/** Splits what follows the colons of a `:::` line. `comment` is "" if it has none. */
export function splitTrailingComment(afterColons: string): { words: string; comment: string } {
  const text = afterColons.trim();
  const comment = TRAILING_COMMENT.exec(text)?.[0] ?? "";
  return { words: text.slice(0, text.length - comment.length).trim(), comment };
}

/** Lines joined into one string, with conversions between a position in it and a line's index. */
class IndexedText {
  readonly source: string;
  readonly #starts: readonly number[];

  constructor(readonly lines: Lines) {
    this.source = lines.text.join("\n");
    this.#starts = lineStarts(lines.text);
  }

  startOf(line: number): number {
    return this.#starts[line] ?? this.source.length;
  }

  lineAt(position: number): number {
    return firstAbove(this.#starts, position) - 1;
  }
}

function findComments(text: IndexedText, style: LinkStyle): Range[] {
  const { source } = text;
  const blocks = blockOfEachLine(parseBlocks(source));
  const endOfCodeSpan = codeSpanFinder(text);
  const lastCloser = { "-->": source.lastIndexOf("-->"), "%%": source.lastIndexOf("%%") };
  const ranges: Range[] = [];
  const scanner = /\\[\\`<%]|`+|<!--(?!-->)|%%/g;
  for (let found = scanner.exec(source); found; found = scanner.exec(source)) {
    const { 0: mark, index: from } = found;
    const block = blocks[text.lineAt(from)];
    const isHtml = block?.type === "html_block";
    if (block?.map && isCode(block)) {
      scanner.lastIndex = text.startOf(block.map[1]);
    } else if (mark.startsWith("\\")) {
      if (isHtml) scanner.lastIndex--;
    } else if (mark.startsWith("`")) {
      if (block && !isHtml) scanner.lastIndex = endOfCodeSpan(scanner.lastIndex, mark.length, block);
    } else {
      const closer = mark === "%%" ? "%%" : "-->";
      const closed = lastCloser[closer] >= from + 2;
      // GitHub shows `100%%` and an unclosed `<!--` in a sentence as text. Obsidian hides all that follows a `%%`.
      const inWord = /\w/.test(source[from - 1] ?? "");
      const opens = mark === "%%" ? style === "obsidian" || (closed && !inWord) : closed || isHtml;
      if (!opens) continue;
      const to = closed ? source.indexOf(closer, from + 2) + closer.length : source.length;
      ranges.push({ from, to, closed });
      scanner.lastIndex = to;
      // What follows is not known to be code until the next pass.
      if (blocks[text.lineAt(to)]?.type === "fence") break;
    }
  }
  return ranges;
}

/** Given the end of some backticks, finds the end of the code span that they open, or returns `position` if they open none. */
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

function commentAt(text: IndexedText, { from, to, closed }: Range): Comment {
  return {
    text: text.source.slice(from, to),
    line: numberAt(text.lines, text.lineAt(from)),
    lastLine: closed ? numberAt(text.lines, text.lineAt(to)) : Infinity,
    followedBy: text.source.slice(to, text.startOf(text.lineAt(to) + 2)),
  };
}

/** A line that held nothing but `%%` comments is removed too. */
function withoutRanges(text: IndexedText, ranges: readonly Range[]): Lines {
  const { source, lines } = text;
  const kept = { text: [] as string[], numbers: [] as number[] };
  let next = 0;
  for (let start = 0; start <= source.length; ) {
    const number = numberAt(lines, text.lineAt(start));
    const endOfLine = (): number => text.startOf(text.lineAt(start) + 1) - 1;
    const firstRange = next;
    let line = "";
    for (let range = ranges[next]; range && range.from < endOfLine(); range = ranges[++next]) {
      line += source.slice(start, range.from) + (source[range.from] === "<" ? EMPTY_COMMENT : "");
      start = range.to;
    }
    line += source.slice(start, endOfLine());
    start = endOfLine() + 1;
    if (next > firstRange && line.trim() === "") continue;
    kept.text.push(line);
    kept.numbers.push(number);
  }
  return kept;
}
