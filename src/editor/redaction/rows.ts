import { blockOfEachLine, isCode, parseBlocks } from "../../markdown/prose.js";
import { isBlank } from "../text-lines.js";
import type { Secret } from "./secrets.js";

/** A line of a body, or the several lines that one secret runs across. */
export type RedactedLine = {
  readonly source: string;
  /** Null if nothing stands for it. */
  readonly shown: string | null;
  readonly secrets: readonly Secret[];
  /** The secrets' own text. */
  readonly taken: readonly string[];
};

/** Blank lines are evened out for everyone, since a gap would show where something had been. */
export function rowsOf(body: string, secrets: readonly Secret[]): RedactedLine[] {
  const rows: RedactedLine[] = [];
  let next = 0;
  for (let start = 0; start < body.length; ) {
    const endOfLine = (from: number): number => (body.indexOf("\n", from) + 1 || body.length + 1) - 1;
    const first = next;
    let [shown, position] = ["", start];
    for (let secret = secrets[next]; secret && secret.from <= endOfLine(position); secret = secrets[++next]) {
      shown += body.slice(position, secret.from);
      position = secret.to;
      if (shown === "" && body[position] === " ") position++;
      else if (/^[ \n]?$/.test(body[position] ?? "")) shown = shown.replace(/ $/, "");
    }
    const end = endOfLine(position);
    shown += body.slice(position, end);
    const own = secrets.slice(first, next);
    const taken = own.map(({ from, to }) => body.slice(from, to));
    rows.push({
      source: body.slice(start, end),
      shown: own.length > 0 && isBlank(shown) ? null : shown,
      secrets: own,
      taken,
    });
    start = end + 1;
  }
  return withoutSpareBlanks(rows);
}

export function shownLines(rows: readonly RedactedLine[]): string[] {
  return rows.flatMap(({ shown }) => shown ?? []);
}

function withoutSpareBlanks(rows: readonly RedactedLine[]): RedactedLine[] {
  const lines = shownLines(rows);
  const lastWords = lines.findLastIndex((line) => !isBlank(line));
  let blocks: ReturnType<typeof blockOfEachLine> | undefined;
  const isSpare = (line: string, index: number): boolean => {
    if (!isBlank(line)) return false;
    if (index > lastWords) return true;
    if ((lines[index - 1] ?? "").trim() !== line.trim()) return false;
    blocks ??= blockOfEachLine(parseBlocks(lines.join("\n")));
    const block = blocks[index];
    return !block || !isCode(block);
  };
  let index = 0;
  return rows.map((row) => (row.shown !== null && isSpare(row.shown, index++) ? { ...row, shown: null } : row));
}
