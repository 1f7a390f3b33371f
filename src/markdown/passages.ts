import type { Token } from "markdown-it";
import { required } from "../base/invariant.js";
import { markOf } from "./blocks/mark-rules.js";
import { type LineComment, splitTrailingComment } from "./comments.js";
import { type Lines, numberAt, sliceLines } from "./lines.js";
import { blockOfEachLine, isCode, parseBlocks } from "./prose.js";

export const MAX_SECTION_DEPTH = 10;
export const MAX_SECTIONS = 1000;

/** A page or a section, as its text would be if the sections inside it had never been written. */
export type Passage = { readonly lines: Lines; readonly sections: readonly Section[] };

export type Section = Passage & {
  /** What follows `only`, as typed. */
  readonly names: string;
  /** The line of its opener. */
  readonly line: number;
  /** The line of its closing `:::`, or the last line of its callout. Comments inside it do not change this. */
  readonly lastLine: number;
  /** It is a `> [!only]` callout, which has no closing line. */
  readonly isCallout: boolean;
  /** How many of the outer passage's lines come before it. */
  readonly position: number;
  /** How far right its opener stands, as it does in a list item, a quote or an indented box. */
  readonly column: number;
  /** The comments on its two `:::` lines. */
  readonly markerComments: readonly LineComment[];
};

/** A fault in a page's sections. `tangled` means that its comments could not all be removed. */
export type SectionProblem = {
  readonly kind:
    | "unclosed"
    | "unopened"
    | "empty"
    | "too-deep"
    | "too-many"
    | "open-comment"
    | "tangled"
    | "footnote-outside";
  readonly line: number;
};

const COLONS = /^([ \t>]*):{3,}(.*)$/s;
const ONLY = /^only(?:[\s:]+(.*))?$/is;
const CALLOUT = /^([ \t>]*)>[ \t]*\[!only(?:[\s:|]([^\]]*))?\][+-]?(.*)$/is;

/** A `:::` line that awaits its closer. `names` is null for another tool's container, such as `::: tip`. */
type Opener = { from: number; prefix: string; names: string | null; markerComments: LineComment[] };
/** A section that was found, from one index of the lines up to another. `prefix` is its indent and quote marks. */
type Cut = Opener & { to: number; names: string; inside: Lines; isCallout: boolean };

/** Cuts the `::: only` and `> [!only]` sections out of a text. A malformed opener stays in the text, where a later check reports it. */
export function splitSections(lines: Lines, problems: SectionProblem[], depth = 0): Passage {
  if (!lines.text.some((line) => line.includes(":::") || /\[!only/i.test(line))) return { lines, sections: [] };
  const text: string[] = [];
  const numbers: number[] = [];
  let copied = 0;
  const copyUpTo = (end: number): void => {
    for (; copied < end; copied++) {
      text.push(required(lines.text[copied], "a line"));
      numbers.push(numberAt(lines, copied));
    }
  };
  const cuts = findCuts(lines, problems);
  const excess = cuts[MAX_SECTIONS];
  if (excess) problems.push({ kind: "too-many", line: numberAt(lines, excess.from) });
  const sections = cuts.flatMap(({ from, to, names, prefix, markerComments, inside, isCallout }, index): Section[] => {
    copyUpTo(from);
    copied = to;
    const line = numberAt(lines, from);
    if (index >= MAX_SECTIONS) return [];
    if (depth >= MAX_SECTION_DEPTH) {
      problems.push({ kind: "too-deep", line });
      return [];
    }
    const place = { line, lastLine: numberAt(lines, to - 1), position: text.length, column: widthOf(prefix) };
    return [{ ...splitSections(inside, problems, depth + 1), names, markerComments, isCallout, ...place }];
  });
  copyUpTo(lines.text.length);
  return { lines: { text, numbers }, sections };
}

function findCuts(lines: Lines, problems: SectionProblem[]): Cut[] {
  const blocks = parseBlocks(lines.text.map(masked).join("\n"));
  const blockAt = blockOfEachLine(blocks);
  const quoteEnds = new Map(blocks.flatMap(({ type, map }) => (type === "blockquote_open" && map ? [map] : [])));

  const cuts: Cut[] = [];
  const open: Opener[] = [];
  const inSection = (): boolean => open.some(({ names }) => names !== null);
  for (let index = 0; index < lines.text.length && open.length <= MAX_SECTION_DEPTH * 10; index++) {
    const line = required(lines.text[index], "a line");
    const block = blockAt[index];
    if (block && (isCode(block) || isInComment(block, index))) continue;
    const callout = CALLOUT.exec(line);
    const end = quoteEnds.get(index);
    if (callout && end !== undefined) {
      const [, prefix = "", names = "", title = ""] = callout;
      const inside = unindent(sliceLines(lines, index, end), `${prefix}> `);
      const text = [title.trim(), ...inside.text.slice(1)];
      // An empty callout means that its author left the `>` off the text that it should guard.
      if (text.every((each) => each.trim() === "")) problems.push({ kind: "empty", line: numberAt(lines, index) });
      if (!inSection())
        cuts.push({
          from: index,
          to: end,
          names,
          prefix,
          markerComments: [],
          inside: { ...inside, text },
          isCallout: true,
        });
      index = end - 1;
      continue;
    }
    const [, prefix, rest = ""] = COLONS.exec(line) ?? [];
    if (prefix === undefined) {
      // A box may start on the line of a list's bullet, where a section may not.
      const mark = block && markOf(block);
      if (mark?.form === "colons" && mark.role === "open")
        open.push({ from: index, prefix: "", names: null, markerComments: [] });
      continue;
    }
    const { words, comment } = splitTrailingComment(rest);
    const number = numberAt(lines, index);
    const markerComments = comment === "" ? [] : [{ opening: comment, line: number, lastLine: number }];
    if (words !== "") {
      const only = block?.type === "hr" ? ONLY.exec(words) : null;
      open.push({ from: index, prefix, names: only ? (only[1] ?? "") : null, markerComments });
      continue;
    }
    const opener = open.pop();
    if (!opener) problems.push({ kind: "unopened", line: number });
    else if (opener.names !== null && !inSection()) {
      const inside = unindent(sliceLines(lines, opener.from + 1, index), opener.prefix);
      opener.markerComments.push(...markerComments);
      cuts.push({ ...opener, names: opener.names, to: index + 1, inside, isCallout: false });
    }
  }
  for (const { from, names } of open)
    if (names !== null) problems.push({ kind: "unclosed", line: numberAt(lines, from) });
  return cuts;
}

/**
 * The parser is given a section's marks as horizontal rules, which end a paragraph but stay code inside code. A closer at
 * the margin is given as a blank line, which also ends raw HTML such as `</details>`.
 */
function masked(line: string): string {
  const [, prefix, rest = ""] = COLONS.exec(line) ?? [];
  if (prefix === undefined) return line;
  const { words } = splitTrailingComment(rest);
  if (words !== "" && !ONLY.test(words)) return line;
  return prefix + rest.trim() === "" ? "" : `${prefix}___`;
}

function widthOf(prefix: string): number {
  return [...prefix].reduce((width, character) => (character === "\t" ? width + 4 - (width % 4) : width + 1), 0);
}

function isInComment({ type, content, map }: Token, line: number): boolean {
  return (
    type === "html_block" &&
    content.trimStart().startsWith("<!--") &&
    line > required(map, "a block's range of lines")[0]
  );
}

/** Takes off as much of the opener's indent and quote marks as each line has. */
function unindent({ text, numbers }: Lines, prefix: string): Lines {
  const strip = (line: string): string => {
    let taken = 0;
    for (const character of prefix) {
      if (character === ">") taken += /^ {0,3}>/.exec(line.slice(taken))?.[0].length ?? 0;
      else if (line[taken] === character) taken++;
    }
    return line.slice(taken);
  };
  return { text: text.map(strip), numbers };
}

/** A range of a passage's lines, with the sections in that range. */
export function slicePassage<Inner extends Section>(
  { lines, sections }: { readonly lines: Lines; readonly sections: readonly Inner[] },
  from: number,
  to: number,
): { lines: Lines; sections: Inner[] } {
  // A nested list item would be read as code if it kept its indent.
  const [indent = ""] = /^[ \t]*/.exec(lines.text[from] ?? "") ?? [];
  return {
    lines: unindent(sliceLines(lines, from, to), indent),
    sections: sections
      .filter(({ position }) => position > from && position <= to)
      .map((section) => ({ ...section, position: section.position - from })),
  };
}
