// Slips in a callout's marks. It ends with its quote, so one `>` that is left out publishes the rest of it.

import { quote } from "../../base/diagnostic.js";
import { quoteDepthOf } from "../../base/quote-marks.js";
import { searchLines } from "../../markdown/lines.js";
import type { Passage, Section } from "../../markdown/passages.js";
import type { BodyStray, LineStray } from "./stray.js";

/** Gives a line of the file by its number. */
type LineAt = (line: number) => string | undefined;

/** `line` is the first that seems to belong to the callout, and does not. */
export type Spill = LineStray & { readonly callout: Section };

const FIX =
  "start each line of the callout with `>`, blank ones too; if it does end there, leave two blank lines after it";
/** A last line that ends in a colon, or is a heading or all in bold. */
const ANNOUNCES_MORE = /[^:][:：]\s*$|^#{1,6}\s|^\*\*[^*\d]+\*\*\s*$/;
const STARTS_CALLOUT = /^\[!\w/;

/** Finds the callouts after which the text seems to go on. */
export function spillsIn({ sections }: Passage, lineAt: LineAt): Spill[] {
  return sections.flatMap((section) => [
    ...((section.isCallout && spillAfter(section, lineAt)) || []),
    ...spillsIn(section, lineAt),
  ]);
}

function spillAfter(callout: Section, lineAt: LineAt): [Spill] | null {
  const textOf = (line: number): string | undefined => lineAt(line)?.replace(/^[\s>]*/, "");
  const line = callout.lastLine + (textOf(callout.lastLine + 1) === "" ? 2 : 1);
  const text = textOf(line);
  // Another callout, the end of an outer section, and a comment all start something new.
  if (text === undefined || STARTS_CALLOUT.test(text) || /^(:::|<!--|%%|\[(\/\/|comment)\]:)/.test(text)) return null;
  const cause = `the callout for ${callout.names.trim()} ends above this line, so all of the page's readers would get it`;
  const spill = (kind: Spill["kind"]): [Spill] => [{ kind, line, callout, code: "callout-ends", cause, fix: FIX }];

  const isAsDeep = (other: number): boolean => quoteDepthOf(lineAt(other)) >= quoteDepthOf(lineAt(callout.line));
  if (isAsDeep(line)) return spill("restriction");
  if (text === "") return null;
  // `>> [!only hr]` for `> [!only hr]` makes a quote of its own around the callout.
  const extraDepth = quoteDepthOf(lineAt(callout.line)) - quoteDepthOf(lineAt(callout.line - 1));
  if (extraDepth > 1 && quoteDepthOf(lineAt(line)) > 0) return spill("doubt");
  const indentOf = (other: number): number => lineAt(other)?.search(/\S/) ?? 0;
  const isNextItem = indentOf(callout.line) > Math.max(1, indentOf(line)) && /^([-*+]|\d+[.)])\s/.test(text);
  if (isNextItem) return null;
  const last = (textOf(callout.lastLine) ?? "").replace(/^\[![^\]]*\][+-]?\s*/, "");
  if (ANNOUNCES_MORE.test(last)) return spill("restriction");
  if (line === callout.lastLine + 1) return spill(/^(#{1,6}\s|[-*_]{3,}$)/.test(text) ? "doubt" : "restriction");
  const isCaption = callout.lastLine - callout.line < 2 && /^[\p{L}\d ]{1,40}$/u.test(last) && !/\d\w*$/.test(last);
  if (isCaption && /^(\||[-*+] |1\. |!\[)/.test(text)) return spill("doubt");

  // A paragraph that was typed into the middle of the callout, whose last lines still have their marks.
  let below = line + 1;
  while (textOf(below) && !isAsDeep(below)) below++;
  const introducesQuote = /^#|:\s*$/.test(textOf(below - 1) ?? "");
  return isAsDeep(below) && !STARTS_CALLOUT.test(textOf(below) ?? "") && !introducesQuote ? spill("doubt") : null;
}

/** Quotes that start as a callout does, and are none. Whatever kind was meant, it may have been `only`. */
export function brokenCallouts(lines: readonly string[]): BodyStray[] {
  return searchLines(lines, /\[!/, (line, index): BodyStray[] => {
    if (!/^[ \t>]*> ?\[!(?![\p{L}\d_-]+[^\]]*\]|\[.*\][([])/u.test(line.slice(0, 500))) return [];
    const cause = `${quote(line.trim())} starts like a callout, but is not one`;
    return [{ kind: "doubt", index, code: "stray-block", cause, fix: "write it like `> [!only hr]` or `> [!NOTE]`" }];
  });
}
