// Puts what a person was not shown back among the lines that they typed.
import { groupBy } from "../../base/collections.js";
import { blockOfEachLine, isCode, parseBlocks } from "../../markdown/prose.js";
import { isBlank } from "../text-lines.js";
import { followLines } from "./follow-lines.js";
import type { RedactedLine } from "./rows.js";

/** `typed` is the index of the typed line that it is, or null for what was put back. */
export type RestoredLine = { readonly text: string; readonly typed: number | null };

/** What to do about a secret whose place is now inside code or raw HTML, in the order in which they are tried. */
export const ESCAPES = ["stay", "below", "above", "top"] as const;
export type Escape = (typeof ESCAPES)[number];

/** Rows that nothing stands for. `after` counts the lines with words in them that come first. */
type Piece = {
  readonly rows: RedactedLine[];
  readonly after: number;
  readonly followsBlank: boolean;
  precedesBlank: boolean;
};
type Placed = { readonly at: number; readonly lines: readonly string[]; readonly padding: readonly [boolean, boolean] };

export function restoreRedacted(rows: readonly RedactedLine[], typed: readonly string[], way: Escape): RestoredLine[] {
  const worded = rows.filter(({ shown }) => shown !== null && !isBlank(shown));
  const places = [...typed.keys()].filter((index) => !isBlank(typed[index] ?? ""));
  const successors = followLines(
    worded.map(({ shown }) => shown ?? ""),
    places.map((index) => typed[index] ?? ""),
  ).map((successor) => places[successor] ?? -1);
  const isKept = (index: number): boolean => worded[index]?.shown === typed[successors[index] ?? -1];
  const blocks = way === "stay" ? [] : blockOfEachLine(parseBlocks(typed.join("\n")));
  const trapAt = (line: number): readonly [number, number] | undefined => {
    const block = blocks[line];
    return (block && (isCode(block) || block.type === "html_block") && block.map) || undefined;
  };

  const lines = [...typed];
  const pieces = piecesOf(rows);
  for (const [index, row] of worded.entries()) {
    if (row.secrets.length === 0) continue;
    const line = successors[index] ?? -1;
    const isSafe = line >= 0 && way !== "top" && !trapAt(line) && !row.secrets.some(({ pin }) => pin);
    if (isKept(index) && lines[line] === typed[line] && (way === "stay" || isSafe)) lines[line] = row.source;
    else if (isSafe && !/\|\s*$/.test(lines[line] ?? "")) lines[line] += ` ${row.taken.join(" ")}`;
    else {
      const apart = { ...row, source: row.taken.join("\n") };
      pieces.push({ rows: [apart], after: index + 1, followsBlank: true, precedesBlank: true });
    }
  }

  const place = ({ rows: own, after, followsBlank, precedesBlank }: Piece): Placed[] => {
    const sources = own.map(({ source }) => source);
    const secrets = own.flatMap((row) => row.secrets);
    let at = after === 0 ? 0 : (successors[after - 1] ?? -1) + 1;
    const padding = [
      followsBlank || isBlank(sources[0] ?? ""),
      precedesBlank || isBlank(sources.at(-1) ?? ""),
    ] as const;
    // What stood between paragraphs must not come to split one.
    if (padding.includes(true) && at > 0) while (!isBlank(typed[at] ?? "")) at++;
    if (followsBlank && at > 0 && at < typed.length) at++;
    if (secrets.length === 0) {
      const isUntouched = after === 0 || (isKept(after - 1) && isKept(after) && successors[after] === at);
      return isUntouched ? [{ at, lines: sources, padding: [false, false] }] : [];
    }
    if (secrets.some(({ pin }) => pin === "end")) return [{ at: typed.length, lines: sources, padding }];
    if (secrets.some(({ pin }) => pin === "top")) return [{ at: 0, lines: sources, padding }];
    const trap = trapAt(at - 1);
    if (way === "top" || trap) at = way === "top" ? 0 : (trap?.[way === "below" ? 1 : 0] ?? at);
    return [{ at, lines: sources, padding: way === "stay" ? padding : [true, true] }];
  };
  return interleave(lines, pieces.flatMap(place));
}

function piecesOf(rows: readonly RedactedLine[]): Piece[] {
  const pieces: Piece[] = [];
  let open: Piece | undefined;
  let [after, followsBlank] = [0, false];
  for (const row of rows) {
    if (row.shown === null) {
      if (!open) {
        open = { rows: [], after, followsBlank, precedesBlank: true };
        pieces.push(open);
      }
      open.rows.push(row);
      continue;
    }
    followsBlank = isBlank(row.shown);
    if (open) open.precedesBlank = followsBlank;
    open = undefined;
    if (!followsBlank) after++;
  }
  return pieces;
}

function interleave(lines: readonly string[], placed: readonly Placed[]): RestoredLine[] {
  const byPlace = groupBy(placed, ({ at }) => at);
  const woven: RestoredLine[] = [];
  const pad = (neighbour: string | undefined): void => {
    const isNeeded = !isBlank(woven.at(-1)?.text ?? "") && !isBlank(neighbour ?? "");
    if (isNeeded) woven.push({ text: "", typed: null });
  };
  for (let index = 0; index <= lines.length; index++) {
    for (const { lines: own, padding } of byPlace.get(index) ?? []) {
      if (padding[0]) pad(own[0]);
      for (const text of own.flatMap((source) => source.split("\n"))) woven.push({ text, typed: null });
      if (padding[1]) pad(lines[index]);
    }
    for (const text of lines[index]?.split("\n") ?? []) woven.push({ text, typed: index });
  }
  return woven;
}
