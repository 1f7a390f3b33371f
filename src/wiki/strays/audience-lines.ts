// Lines that say who may read what follows them, in no syntax that any tool reads: `[HR only]`, `## Only for HR`.

import { quote } from "../../base/diagnostic.js";
import { withinEdits } from "../../base/suggest.js";
import type { People } from "./people.js";
import { meaningOfPhrase } from "./phrases.js";
import { type BodyStray, USE_A_SECTION } from "./stray.js";
import { wordsIn } from "./words.js";

const MAX_LINE = 100;
/** A quote that starts with a bracket or `!` may be a callout with slips in it. */
const DAMAGED_CALLOUT = /^[\s>]*>[^\p{L}\n]{0,4}[[!({]/u;

export function audienceLines(lines: readonly string[], people: People): BodyStray[] {
  return lines.flatMap((line, index): BodyStray[] => {
    if (line.length > MAX_LINE || !(/only|visible|restricted/i.test(line) || DAMAGED_CALLOUT.test(line))) return [];
    // Items of lists, rows of tables and links describe other things.
    if (/^[\s>]*(\||[-+*]\s|\d)|\]\(/.test(line)) return [];
    const [first = "", ...others] = wordsIn(line);
    const isCallout = DAMAGED_CALLOUT.test(line) && withinEdits(first, "only", 1);
    const meaning =
      isCallout && /!/.test(line)
        ? { kind: "restriction" }
        : meaningOfPhrase([isCallout ? "only" : first, ...others], people);
    if (meaning?.kind !== "restriction") return [];
    // As a heading or in bold, it may as well tell readers whom a feature is for.
    const isMarkup = isCallout || /^[^\p{L}]*[[{<!@%:;~=]/u.test(line) || /^\s*>\P{L}*only\b/u.test(line);
    const cause = `${quote(line.trim())} ${isMarkup ? "looks like a restriction" : "may be meant to restrict what follows"}, but has no effect`;
    return [
      { ...meaning, kind: isMarkup ? "restriction" : "advice", index, code: "stray-block", cause, fix: USE_A_SECTION },
    ];
  });
}
