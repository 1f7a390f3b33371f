import { blockFinderFor, isCode } from "../../markdown/prose.js";
import { isBlank } from "../text-lines.js";
import type { HiddenRange } from "./hidden-ranges.js";

/** A line of a body. The several lines that one hidden range runs across count as one. */
export type RedactedLine = {
  readonly source: string;
  /** `source` without the hidden ranges. Null if the person is shown no line for it. */
  readonly shown: string | null;
  readonly ranges: readonly HiddenRange[];
  /** The text of each range. */
  readonly hiddenTexts: readonly string[];
};

/** Cuts `ranges` out of a body. Runs of blank lines become one for everyone, since a gap would show where a range was. */
export function redactLines(body: string, ranges: readonly HiddenRange[]): RedactedLine[] {
  const endOfLine = (from: number): number => (body.indexOf("\n", from) + 1 || body.length + 1) - 1;
  const lines: RedactedLine[] = [];
  let next = 0;
  for (let start = 0; start < body.length; ) {
    const first = next;
    let [shown, position] = ["", start];
    for (let range = ranges[next]; range && range.from <= endOfLine(position); range = ranges[++next]) {
      shown += body.slice(position, range.from);
      position = range.to;
      // A space beside the range goes with it, since a spare one would show where it was.
      if (shown === "" && body[position] === " ") position++;
      else if (/^[ \n]?$/.test(body.charAt(position))) shown = shown.replace(/ $/, "");
    }
    const end = endOfLine(position);
    shown += body.slice(position, end);
    const own = ranges.slice(first, next);
    lines.push({
      source: body.slice(start, end),
      shown: own.length > 0 && isBlank(shown) ? null : shown,
      ranges: own,
      hiddenTexts: own.map(({ from, to }) => body.slice(from, to)),
    });
    start = end + 1;
  }
  return withoutSpareBlanks(lines);
}

export function shownLines(lines: readonly RedactedLine[]): string[] {
  return lines.flatMap(({ shown }) => shown ?? []);
}

/** Hides blank lines at either end, and those that follow another outside code. */
function withoutSpareBlanks(lines: readonly RedactedLine[]): RedactedLine[] {
  const shown = shownLines(lines);
  const lastText = shown.findLastIndex((line) => !isBlank(line));
  const blockAt = blockFinderFor(shown);
  const isSpare = (line: string, index: number): boolean => {
    if (!isBlank(line)) return false;
    if (index > lastText) return true;
    if ((shown[index - 1] ?? "").trim() !== line.trim()) return false;
    const block = blockAt(index);
    return !block || !isCode(block);
  };
  let index = 0;
  return lines.map((line) => (line.shown !== null && isSpare(line.shown, index++) ? { ...line, shown: null } : line));
}
