// Comments in a page's text.

import { lazy } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import type { LinkStyle } from "../base/url.js";
import { definitionCommentsIn } from "./definition-comments.js";
import type { HiddenKind, HiddenSpan, ScannedText } from "./hiding/hider.js";
import { hidersOf, type MarkupSettings } from "./hiding/index.js";
import { IndexedText } from "./indexed-text.js";
import { type Lines, numberAt } from "./lines.js";
import { type BlockFinder, blockFinderFor, isCode } from "./prose.js";

/** The settings that decide which marks hide text. */
export type BodySyntax = {
  readonly links: LinkStyle;
  readonly generator: GeneratorName | null;
  readonly markup?: MarkupSettings;
};

export type Comment = {
  readonly kind: HiddenKind;
  readonly text: string;
  readonly line: number;
  /** How many characters lie from its start to the end of its first line. Unlike a column, no indent changes that. */
  readonly toEndOfLine: number;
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

/** VitePress's include only looks like a comment. */
const VITEPRESS_INCLUDE = /<!--\s*@include:[^<>\n]{1,1000}-->/y;

/** Takes out `<!-- -->` and `%% %%` comments outside code, and what the generator hides. All that is published is made from what is left. */
export function stripComments(lines: Lines, syntax: BodySyntax): StrippedText {
  const comments: Comment[] = [];
  let rest = lines;
  // A fence inside a comment makes what follows look like code, so look again once that comment is gone.
  for (let pass = 0; syntax.generator || rest.text.some((line) => /<!--(?!-->)|%%/.test(line)); pass++) {
    const text = new IndexedText(rest, syntax.generator);
    const ranges = findHidden(text, syntax);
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

/** In order, and with none inside another. Each of two that overlap is hidden by some tool, so they become one. */
function findHidden(text: IndexedText, { links, generator, markup }: BodySyntax): HiddenSpan[] {
  const { source } = text;
  const comments = /<!--(?!-->)|%%/.test(source) ? findComments(text, links) : [];
  const hiders = hidersOf(generator, markup).filter(({ mark }) => mark.test(source));
  if (hiders.length === 0) return comments;
  const leftovers = Array.from(source.matchAll(/<!---->/g), ({ index }) => ({
    from: index,
    to: index + EMPTY_COMMENT.length,
  }));
  const scanned: ScannedText = {
    source,
    prose: lazy(() => text.prose([...comments, ...leftovers])),
    blocks: text.blocks,
    startOf: (line) => text.startOf(line),
  };
  const spans = [...comments, ...hiders.flatMap(({ find }) => find(scanned))];
  const joined: HiddenSpan[] = [];
  for (const span of spans.sort((a, b) => a.from - b.from || b.to - a.to)) {
    const last = joined.at(-1);
    if (!last || span.from >= last.to) joined.push(span);
    else if (span.to > last.to) joined[joined.length - 1] = { ...last, to: span.to, closed: span.closed };
  }
  return joined;
}

function findComments(text: IndexedText, style: LinkStyle): HiddenSpan[] {
  const { source } = text;
  const lastCloser = { "-->": source.lastIndexOf("-->"), "%%": source.lastIndexOf("%%") };
  const ranges: HiddenSpan[] = [];
  const scanner = /\\[\\`<%]|`+|<!--(?!-->)|%%/g;
  for (let found = scanner.exec(source); found; found = scanner.exec(source)) {
    const { 0: mark, index: from } = found;
    const block = text.blockAt(from);
    const isHtml = block?.type === "html_block";
    if (block?.map && isCode(block)) {
      scanner.lastIndex = text.startOf(block.map[1]);
    } else if (mark.startsWith("\\")) {
      if (isHtml) scanner.lastIndex--;
    } else if (mark.startsWith("`")) {
      if (block && !isHtml) scanner.lastIndex = text.endOfCodeSpan(scanner.lastIndex, mark.length, block);
    } else {
      const closer = mark === "%%" ? "%%" : "-->";
      const closed = lastCloser[closer] >= from + 2;
      // GitHub shows `100%%` and an unclosed `<!--` in a sentence as text. Obsidian hides all that follows a `%%`.
      const inWord = /\w/.test(source[from - 1] ?? "");
      const opens = mark === "%%" ? style === "obsidian" || (closed && !inWord) : closed || isHtml;
      VITEPRESS_INCLUDE.lastIndex = from;
      if (!opens || (text.generator === "vitepress" && VITEPRESS_INCLUDE.test(source))) continue;
      const to = closed ? source.indexOf(closer, from + 2) + closer.length : source.length;
      ranges.push({ kind: "comment", from, to, closed });
      scanner.lastIndex = to;
      // What follows is not known to be code until the next pass.
      if (text.blockAt(to)?.type === "fence") break;
    }
  }
  return ranges;
}

function commentAt(text: IndexedText, { kind, from, to, closed }: HiddenSpan): Comment {
  return {
    kind,
    text: text.source.slice(from, to),
    line: numberAt(text.lines, text.lineAt(from)),
    toEndOfLine: text.endOfLineAt(from) - from,
    lastLine: closed ? numberAt(text.lines, text.lineAt(to)) : Infinity,
    followedBy: text.source.slice(to, text.startOf(text.lineAt(to) + 2)),
  };
}

/** A line that held nothing but comments is removed too, unless they are HTML's. */
function withoutRanges(text: IndexedText, ranges: readonly HiddenSpan[]): Lines {
  const { source, lines } = text;
  const kept = { text: [] as string[], numbers: [] as number[] };
  let next = 0;
  for (let start = 0; start <= source.length; ) {
    const number = numberAt(lines, text.lineAt(start));
    const firstRange = next;
    let line = "";
    for (let range = ranges[next]; range && range.from < text.endOfLineAt(start); range = ranges[++next]) {
      line += source.slice(start, range.from) + (source.startsWith("<!--", range.from) ? EMPTY_COMMENT : "");
      start = range.to;
    }
    line += source.slice(start, text.endOfLineAt(start));
    start = text.endOfLineAt(start) + 1;
    if (next > firstRange && line.trim() === "") continue;
    kept.text.push(line);
    kept.numbers.push(number);
  }
  return kept;
}
