// A quote or a list just below an `[!only]` callout looks like a part of it that lost its `>`, and stops the build.
// Someone who was not shown the callout cannot know that, so the gap that tells the two apart is put in for them.

import { quoteMarksOf } from "../../base/quote-marks.js";
import { linesOf } from "../../markdown/lines.js";
import { splitSections } from "../../markdown/passages.js";
import { type Spill, spillsIn } from "../../wiki/strays/callouts.js";
import { joinLines, splitLines } from "../text-lines.js";
import type { RestoredLine } from "./restore.js";

const GAP = 2;

/** `before` is the body as it was. A warning that it already had is left for those who can read the callout. */
export function withCalloutGaps(restored: readonly RestoredLine[], before: string): RestoredLine[] {
  const [lines, oldLines] = [restored.map(({ text }) => text), splitLines(before)];
  const old = new Set(spillsOf(oldLines).map(({ line }) => oldLines[line - 1]));
  const gaps = new Map(
    spillsOf(lines)
      .filter(({ callout, line }) => restored[callout.line - 1]?.typedIndex === null && !old.has(lines[line - 1]))
      .map(({ callout, line }) => {
        const text = quoteMarksOf(lines[callout.line - 1]).replace(/\s*> ?$/, "");
        return [
          callout.lastLine,
          Array<RestoredLine>(GAP - (line - callout.lastLine - 1)).fill({ text, typedIndex: null }),
        ];
      }),
  );
  return restored.flatMap((line, index) => [line, ...(gaps.get(index + 1) ?? [])]);
}

function spillsOf(lines: readonly string[]): Spill[] {
  return spillsIn(splitSections(linesOf(joinLines(lines), 1), []), (line) => lines[line - 1]);
}
