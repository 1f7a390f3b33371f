// Puts the hidden parts of a body back among the lines that a person typed. Each part follows its anchor: the line of
// shown text that holds it, or the last one above it that is still under the same heading.

import { entryOf, groupBy } from "../../base/collections.js";
import { quoteDepthOf } from "../../base/quote-marks.js";
import type { Section } from "../../markdown/passages.js";
import { isBlank } from "../text-lines.js";
import type { Edit } from "./edit.js";
import type { HiddenRange } from "./hidden-ranges.js";
import type { RedactedLine } from "./redacted-lines.js";

/** `typedIndex` is the index of the typed line that this is, or null for a line that was put back. */
export type RestoredLine = { readonly text: string; readonly typedIndex: number | null };

/**
 * Where to put hidden text whose place is now inside code or raw HTML, where readers would see it. They are tried in
 * this order. `top` moves all hidden text to the top of the body. `margin` is for a comment whose list was deleted, so
 * that its indent would make it code: it drops the indent wherever the line above was changed. `own-section` is for
 * hidden text whose anchor has left its section, and puts it at that section's end.
 */
export const PLACEMENTS = ["in-place", "below-block", "above-block", "top", "margin", "own-section"] as const;
/** `above-heading` is `in-place`, but stops above a heading that comes before the next blank line. */
export type Placement = "above-heading" | (typeof PLACEMENTS)[number];

const isInPlace = (placement: Placement): placement is "in-place" | "above-heading" =>
  placement === "in-place" || placement === "above-heading";

/** Consecutive lines of which nothing was shown. One without `ranges` is only spare blank lines. */
type HiddenRun = {
  readonly sources: string[];
  readonly ranges: HiddenRange[];
  /** How many anchors come before it. */
  readonly after: number;
  readonly followsBlank: boolean;
  precedesBlank: boolean;
  /** How many quotes it stood in, if a blank line above its first range tells. */
  quoteDepth?: number;
};

/** Lines to insert before the typed line `at`, and on which sides they need a blank line. */
type Insertion = {
  readonly at: number;
  readonly sources: readonly string[];
  readonly padBefore: boolean;
  readonly padAfter: boolean;
  /** The blank line, if it is not empty. */
  readonly padding?: string | undefined;
  readonly quoteDepth?: number;
  /** The section that they must stay in. */
  readonly section?: Section | undefined;
};

/** The result may expose hidden text or change what was typed, so the caller must parse it again and check. */
export function restoreRedacted(edit: Edit, placement: Placement): RestoredLine[] {
  const { original, anchors, typed } = edit;
  const lines = [...typed];
  const displaced: HiddenRun[] = [];
  // An anchor with hidden text inside it comes back whole if it is unchanged. Otherwise the hidden text is added to
  // the end of what it has become, or else goes on lines of its own.
  for (const [index, { source, ranges, hiddenTexts }] of anchors.entries()) {
    if (ranges.length === 0) continue;
    const at = lineToFollow(edit.successorOf(index), ranges[0], edit, placement);
    const isInRawBlock = !isInPlace(placement) && edit.rawBlockAt(at) !== undefined;
    const isBeside = placement !== "top" && at === edit.successorOf(index);
    const canHold = at >= 0 && isBeside && !isInRawBlock && !ranges.some(({ pinnedTo }) => pinnedTo);
    const isIntact = edit.isUnchanged(index) && lines[at] === typed[at];
    if (isIntact && (isInPlace(placement) || canHold)) lines[at] = source;
    else if (canHold && !isTableRow(entryOf(lines, at))) lines[at] += ` ${hiddenTexts.join(" ")}`;
    else {
      // Without the `>` marks of its section, the hidden text would stand outside it.
      const section = placement === "top" ? undefined : edit.ownSectionAt(at, entryOf(ranges, 0));
      const marks = section ? edit.blankLineLike(section.line - 1) : "";
      const sources = [hiddenTexts.map((text) => (marks ? `${marks} ${text}` : text)).join("\n")];
      displaced.push({ sources, ranges: [...ranges], after: index + 1, followsBlank: true, precedesBlank: true });
    }
  }
  // In the order of the file, so that a run from inside a callout comes before one that followed the callout.
  const runs = [...displaced, ...hiddenRunsOf(original)].sort((a, b) => a.after - b.after);
  const insertions = runs.flatMap((run) => insertionFor(run, edit, placement) ?? []);
  return withInsertions(lines, insertions);
}

/** The typed line that hidden text stays with, or -1 for the very top. */
function lineToFollow(line: number, range: HiddenRange | undefined, edit: Edit, placement: Placement): number {
  return placement === "own-section" && range ? edit.lineInOwnSection(line, range) : line;
}

/** Where a run goes if it follows its anchor, whatever that has become. */
function insertionInPlace(
  { sources, ranges: [first], after, followsBlank, precedesBlank, quoteDepth = Infinity }: HiddenRun,
  edit: Edit,
  placement: Placement,
): Insertion {
  const { typed } = edit;
  const padBefore = followsBlank || isBlank(sources[0]);
  const padAfter = precedesBlank || isBlank(sources.at(-1));
  const anchorLine = lineToFollow(after === 0 ? -1 : edit.placeAfter(after - 1), first, edit, placement);
  let at = anchorLine + 1;
  // What stood between paragraphs must not come to split one, nor the quote that it followed.
  const isBelowQuote = quoteDepthOf(typed[anchorLine]) > quoteDepth;
  if ((padBefore || padAfter) && at > 0) at = edit.nextBlank(at, isBelowQuote ? quoteDepth : Infinity);
  if (followsBlank && at > 0 && at < typed.length) at++;
  if (!first) return { at, sources, padBefore, padAfter };

  // While its anchor is in its section, the run stays there too: outside, it would have other readers.
  const section = edit.ownSectionAt(anchorLine, first);
  if (section) at = Math.min(at, section.isCallout ? section.lastLine : section.lastLine - 1);
  const padding = section && edit.blankLineLike(section.line - 1);
  // What stood outside a callout lacks its `>`, and would end it early.
  const end = edit.otherCalloutAt(at - 1, first)?.lastLine ?? at;
  const heading = placement === "above-heading" ? edit.headingBelow(anchorLine, first) : undefined;
  // Just below a quote, the run could become a part of it.
  if (heading !== undefined && heading < end && quoteDepthOf(typed[heading - 1]) === 0)
    return {
      at: heading,
      sources: sources.filter((line) => !isBlank(line)),
      padBefore: false,
      padAfter: false,
      section,
    };
  return { at: end, sources, padBefore: padBefore || end > at, padAfter, padding, quoteDepth, section };
}

/** Null for spare blank lines whose neighbours have been parted, or have become code: those are dropped. */
function insertionFor(run: HiddenRun, edit: Edit, placement: Placement): Insertion | null {
  const { sources, ranges, after } = run;
  const { anchors, typed } = edit;
  const inPlace = insertionInPlace(run, edit, placement);
  const { at, padBefore, padAfter } = inPlace;
  if (ranges.length === 0) {
    const isLast = after === anchors.length;
    const stays = (): boolean =>
      (isLast ? typed.length : edit.successorOf(after)) === at &&
      ((edit.isUnchanged(after - 1) && (isLast || edit.isUnchanged(after))) ||
        (sources.join("").trim() === "" && edit.rawBlockAt(at - 1) === undefined));
    return after === 0 || stays() ? { at, sources, padBefore: false, padAfter: false } : null;
  }
  if (ranges.some(({ pinnedTo }) => pinnedTo === "end")) return { at: typed.length, sources, padBefore, padAfter };
  if (ranges.some(({ pinnedTo }) => pinnedTo === "top")) return { at: 0, sources, padBefore, padAfter };
  if (placement === "margin" && after > 0 && !edit.isUnchanged(after - 1)) {
    return { at, sources: sources.map((source) => source.trimStart()), padBefore: true, padAfter: true };
  }
  if (isInPlace(placement) || placement === "margin" || placement === "own-section") return inPlace;
  const [above, below] = edit.rawBlockAt(at - 1) ?? [at, at];
  const outside = { "below-block": below, "above-block": above, top: 0 }[placement];
  return { at: outside, sources, padBefore: true, padAfter: true, padding: edit.blankLineLike(outside - 1) };
}

function hiddenRunsOf(lines: readonly RedactedLine[]): HiddenRun[] {
  const runs: HiddenRun[] = [];
  let run: HiddenRun | undefined;
  let [after, followsBlank] = [0, false];
  for (const [index, { source, shown, ranges }] of lines.entries()) {
    if (shown === null) {
      if (!run) {
        run = { sources: [], ranges: [], after, followsBlank, precedesBlank: true };
        runs.push(run);
      }
      const above = lines[index - 1]?.source;
      if (run.ranges.length === 0 && ranges.length > 0 && isBlank(above)) run.quoteDepth = quoteDepthOf(above);
      run.sources.push(source);
      for (const range of ranges) run.ranges.push(range);
      continue;
    }
    followsBlank = isBlank(shown);
    if (run) run.precedesBlank = followsBlank;
    run = undefined;
    if (!followsBlank) after++;
  }
  return runs;
}

function withInsertions(lines: readonly string[], insertions: readonly Insertion[]): RestoredLine[] {
  // Where a callout ends, its own lines come first. An inner section starts below an outer one.
  const innerFirst = insertions.toSorted((a, b) => (b.section?.line ?? 0) - (a.section?.line ?? 0));
  const byPlace = groupBy(innerFirst, ({ at }) => at);
  const restored: RestoredLine[] = [];
  const add = (source: string, typedIndex: number | null): void => {
    for (const text of source.split("\n")) restored.push({ text, typedIndex });
  };
  const separateFrom = (next: string | undefined, padding: string, quoteDepth = Infinity): void => {
    const last = restored.at(-1)?.text;
    if ((!isBlank(last) || quoteDepthOf(last) > quoteDepth) && !isBlank(next)) add(padding, null);
  };
  for (let index = 0; index <= lines.length; index++) {
    const line = lines[index];
    for (const { sources, padBefore, padAfter, padding = "", quoteDepth } of byPlace.get(index) ?? []) {
      if (padBefore) separateFrom(sources[0], padding, quoteDepth);
      for (const source of sources) add(source, null);
      if (padAfter) separateFrom(line, padding);
    }
    if (line !== undefined) add(line, index);
  }
  return restored;
}

/** Text after a row's last `|` would be a cell of its own. */
function isTableRow(line: string): boolean {
  return /\|\s*$/.test(line);
}
