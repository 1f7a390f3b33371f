// A diff takes text that was moved for text that was removed in one place and added in another. This follows it, so that
// what is hidden below a heading stays below it. It looks only at lines that the person was shown or has typed.

import { entryOf, groupBy } from "../../base/collections.js";
import { digestOf } from "../../base/digest.js";
import { parseBlocks } from "../../markdown/prose.js";
import { isBlank } from "../text-lines.js";
import { followLines } from "./follow-lines.js";

/** For each shown line that is not blank, the index of a typed line, or -1 for the very top. */
export type Successors = {
  /** What the line has become. */
  readonly ofLines: readonly number[];
  /** What hidden text below it follows: the same, unless the line has left its heading. */
  readonly ofPlaces: readonly number[];
  /** The indexes of all typed headings, in order. */
  readonly headings: readonly number[];
};

/** A line that is not blank. `outline` spells the headings that it stands under, its own included. */
type Line = { readonly index: number; readonly text: string; readonly isHeading: boolean; readonly outline: string };

export function followUnderHeadings(shown: readonly string[], typed: readonly string[]): Successors {
  const [old, now] = [linesOf(shown), linesOf(typed)];
  const typedAt = new Map(now.map((line) => [line.index, line]));
  const ofLines = followLines(
    old.map(({ text }) => text),
    typed,
  );
  const successorOf = (number: number): Line | undefined => typedAt.get(entryOf(ofLines, number));

  // The same line under the same headings, wherever those are now.
  for (const [number, line] of pairsBy(({ outline, text }) => `${outline}\n${text}`, [...old.entries()], now)) {
    const found = successorOf(number);
    if (found?.text !== line.text || found.outline !== line.outline) ofLines[number] = line.index;
  }
  const isKept = ([number, { text }]: [number, Line]): boolean => successorOf(number)?.text === text;
  const taken = new Set([...old.entries()].filter(isKept).map(([number]) => entryOf(ofLines, number)));
  const changed = [...old.entries()].filter((entry) => !isKept(entry) && /[\p{L}\p{N}]/u.test(entry[1].text));
  for (const [number, { index }] of pairsBy(
    ({ text }) => text,
    changed,
    now.filter(({ index }) => !taken.has(index)),
  )) {
    ofLines[number] = index;
    taken.add(index);
  }
  // A heading that was reworded too is found by the line below it.
  const above = new Map(now.slice(1).map(({ index }, number) => [index, entryOf(now, number)]));
  for (const [number, line] of changed) {
    const next = old[number + 1];
    if (!line.isHeading || isKept([number, line]) || !next || next.isHeading || !isKept([number + 1, next])) continue;
    const found = above.get(entryOf(ofLines, number + 1));
    if (found?.isHeading && !taken.has(found.index)) ofLines[number] = found.index;
  }
  const headings = now.flatMap(({ index, isHeading }) => (isHeading ? index : []));
  return { ofLines, ofPlaces: placesOf(old, now, ofLines), headings };
}

/** A line that is now under another of the old headings gives way to the last one above it that is not. */
function placesOf(old: readonly Line[], now: readonly Line[], successors: readonly number[]): number[] {
  const typedHeadings = new Set(now.filter(({ isHeading }) => isHeading).map(({ index }) => index));
  const oldHeadings = new Set(
    successors.filter((index, number) => entryOf(old, number).isHeading && typedHeadings.has(index)),
  );
  const headingOver = new Map([[-1, -1]]);
  let last = -1;
  for (const { index } of now) {
    if (oldHeadings.has(index)) last = index;
    headingOver.set(index, last);
  }
  let [heading, place]: [number | undefined, number] = [-1, -1];
  return old.map(({ isHeading }, number) => {
    const successor = entryOf(successors, number);
    // Undefined below a heading that is gone.
    if (isHeading) heading = oldHeadings.has(successor) ? successor : undefined;
    if (heading === undefined || headingOver.get(successor) === heading) place = successor;
    return place;
  });
}

/** Pairs, in order, the lines with a key that both sides have equally often. */
function pairsBy(
  keyOf: (line: Line) => string,
  old: readonly [number, Line][],
  now: readonly Line[],
): [number, Line][] {
  const typed = groupBy(now, keyOf);
  return [...groupBy(old, ([, line]) => keyOf(line))].flatMap(([key, same]) => {
    const others = typed.get(key) ?? [];
    return others.length === same.length
      ? same.map(([number], index): [number, Line] => [number, entryOf(others, index)])
      : [];
  });
}

function linesOf(lines: readonly string[]): Line[] {
  const headings = parseBlocks(lines.join("\n")).filter(({ type, level }) => type === "heading_open" && level === 0);
  const levels = new Map(headings.map(({ map, tag }) => [map?.[0], Number(tag.slice(1))]));
  const open: string[] = [];
  let outline = "";
  return lines.flatMap((text, index) => {
    const level = levels.get(index);
    if (level !== undefined) {
      open.length = level;
      open[level - 1] = text;
      outline = digestOf(open.join("\n"));
    }
    return isBlank(text) ? [] : { index, text, isHeading: level !== undefined, outline };
  });
}
