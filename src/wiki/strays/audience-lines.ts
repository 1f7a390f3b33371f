// Lines that say who may read what follows them, in no syntax that any tool reads: `[HR only]`, `## Only for HR`.

import { quote } from "../../base/diagnostic.js";
import { withinEdits } from "../../base/suggest.js";
import { searchLines } from "../../markdown/lines.js";
import type { People } from "./people.js";
import { meaningOfPhrase } from "./phrases.js";
import { type BodyStray, type Meaning, RESTRICTION, USE_A_SECTION } from "./stray.js";
import { wordsIn } from "./words.js";

const MAX_LINE = 100;
/** A quote that starts with a bracket or `!` may be a callout with slips in it. */
const DAMAGED_CALLOUT = /^[\s>]*>[^\p{L}\n]{0,4}[[!({]/u;
const MARKUP = /^[^\p{L}]*[[{<!@%:;~=]|^\s*>\P{L}*only\b/u;
/** Items of lists, rows of tables, links and whole sentences describe other things, and an escaped mark is meant as text. */
const DESCRIPTION = /^[\s>]*(\||[-+*]\s|\d)|\]\(|\.\s*$|\\[:[!]/;

export function audienceLines(lines: readonly string[], people: People): BodyStray[] {
  return searchLines(lines, /only|visible|restricted|^\s*>/i, (line, index): BodyStray[] => {
    const mayBeOne = line.length <= MAX_LINE && (/only|visible|restricted/i.test(line) || DAMAGED_CALLOUT.test(line));
    const meaning = mayBeOne && !DESCRIPTION.test(line) && meaningOfLine(line, people);
    if (!meaning) return [];
    const verb = meaning.kind === "restriction" ? "looks like a restriction" : "may be meant to restrict what follows";
    const cause = `${quote(line.trim())} ${verb}, but has no effect`;
    return [{ ...meaning, index, code: "stray-block", cause, fix: USE_A_SECTION }];
  });
}

function meaningOfLine(line: string, people: People): Meaning | null {
  const [first = "", ...others] = wordsIn(line);
  const isCallout = DAMAGED_CALLOUT.test(line) && withinEdits(first, "only", 1);
  if (isCallout && line.includes("!")) return RESTRICTION;
  const meaning = meaningOfPhrase([isCallout ? "only" : first, ...others], people);
  if (meaning?.kind !== "restriction") return null;
  if (isCallout || MARKUP.test(line)) return meaning;
  // Notion exports a property as "Access: HR only". A heading or bold text may as well say whom a feature is for.
  return { ...meaning, kind: /:\W*\s\W*\p{L}/u.test(line) ? "doubt" : "advice" };
}
