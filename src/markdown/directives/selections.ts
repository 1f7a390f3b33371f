// Which lines of a file an include takes. They are counted in the file as it is stored, as the tools count them.
import { slug } from "github-slugger";
import { blockFinderFor, isCode } from "../prose.js";

export type Selection = {
  /** As it is typed. */
  readonly name: string;
  /** The numbers of the lines, from 1 and in order. Empty if the file has no such part. */
  numbersIn(lines: readonly string[]): number[];
};

const MAX_RANGES = 100;

/** Each range is two typed numbers, of which "" is open. One that cannot be read selects nothing, and so do too many. */
export function lineRanges(name: string, ranges: readonly (readonly [first: string, last: string])[]): Selection {
  const bounds = (ranges.length > MAX_RANGES ? [] : ranges).map(
    ([first, last]) => [first === "" ? 1 : Number(first), last === "" ? Infinity : Number(last)] as const,
  );
  const isTaken = (number: number): boolean =>
    bounds.some(([first, last]) => first >= 0 && first <= number && number <= last);
  return { name, numbersIn: (lines) => lines.map((_, index) => index + 1).filter(isTaken) };
}

/**
 * `markIn` says what a line marks. An end with no name ends the innermost region. The lines of marks are left out,
 * and a region that never ends is none, since a slip in its last mark must not publish the rest of the file. It runs to
 * the end only if `mayRunOut` accepts the file.
 */
export function region(
  name: string,
  markIn: (line: string) => { isEnd: boolean; name: string } | undefined,
  mayRunOut: (lines: readonly string[]) => boolean = () => false,
): Selection {
  return {
    name,
    numbersIn(lines) {
      const marks = lines.map(markIn);
      const start = marks.findIndex((mark) => mark?.name === name && !mark.isEnd);
      const numbers: number[] = [];
      for (let [index, depth] = [start + 1, 0]; start >= 0 && index < lines.length; index++) {
        const mark = marks[index];
        if (!mark) numbers.push(index + 1);
        else if (mark.isEnd && (mark.name === name || (mark.name === "" && depth === 0))) return numbers;
        else depth = Math.max(0, depth + (mark.isEnd ? -1 : 1));
      }
      return mayRunOut(lines) ? numbers : [];
    },
  };
}

/** The lines after the first that holds `start`, up to the next that holds `end`. */
export function between(start: string | undefined, end: string | undefined): Selection {
  return {
    name: JSON.stringify([start, end]),
    numbersIn(lines) {
      const first = start === undefined ? -1 : lines.findIndex((line) => line.includes(start));
      const last =
        end === undefined ? lines.length : lines.findIndex((line, index) => index > first && line.includes(end));
      return (start !== undefined && first < 0) || last < 0 ? [] : numbersFrom(first + 2, last);
    },
  };
}

/** The lines below the heading with an id, up to the next of its level or above. */
export function underHeading(id: string): Selection {
  return {
    name: id,
    numbersIn(lines) {
      const blockAt = blockFinderFor(lines);
      const headings = lines.flatMap((line, index) => {
        const [, marks, words = ""] = /^(#{1,6}) (.{1,500})$/.exec(line) ?? [];
        const block = marks && blockAt(index);
        if (!marks || (block && isCode(block))) return [];
        return [{ index, level: marks.length, id: /\{#([\w-]+)\}\s*$/.exec(words)?.[1] ?? slug(words.trim()) }];
      });
      const start = headings.find((heading) => heading.id === id);
      const end = start && headings.find(({ index, level }) => index > start.index && level <= start.level);
      return start ? numbersFrom(start.index + 2, end?.index ?? lines.length) : [];
    },
  };
}

function numbersFrom(first: number, last: number): number[] {
  return Array.from({ length: Math.max(0, last + 1 - first) }, (_, index) => first + index);
}
