// Finds what a person may not see in a page's body.

import { firstAbove } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { type Comment, holdsSection } from "../../markdown/comments.js";
import { lineStarts, linesOf, numberAt } from "../../markdown/lines.js";
import type { Passage, Section } from "../../markdown/passages.js";
import { readBody } from "../../markdown/read-body.js";
import { sectionDefinitionsIn } from "../../markdown/section-definitions.js";
import { withoutAclLines } from "../../model/dialect.js";
import type { Page } from "../../model/page.js";
import { isSameSyntax, syntaxOfPage } from "../../wiki/page-syntax.js";
import { type GuardedPassage, readPassage } from "../../wiki/sections.js";
import { guardsInside, sectionLayoutOf } from "./section-layout.js";
import type { RuleContext, Visibility } from "./visibility.js";

/** From one position in a page's body up to another. */
export type BodySpan = { readonly from: number; readonly to: number };

/** A section, comment, link definition or ACL line, or a line that history withholds. */
export type HiddenRange = BodySpan & {
  /** Equal for the same text under the same guards. */
  readonly fingerprint: string;
  /** The guards of the sections that its first line is in, but for its own if it is a section. */
  readonly around: string;
  /** An ACL line works only at the top of the body, and an unclosed comment must stay at its end. */
  readonly pinnedTo?: "top" | "end";
  /** For a `[//]:` comment: whether it stands in text, where GitHub would print it. */
  readonly definition?: { readonly isInText: boolean };
  /** A link definition, which is hidden because only hidden sections use it. */
  readonly servesSection?: true;
};

/** In order, and with none inside another. */
export function hiddenRangesIn(
  page: Page,
  body: string,
  visibility: Visibility,
  withheld: readonly BodySpan[] = [],
): HiddenRange[] {
  const withoutAcl = withoutAclLines({ ...page, body, bodyLine: 1 }, visibility.settings.dialect);
  const starts = lineStarts(body.split("\n"));
  const startOf = (line: number): number => starts[line - 1] ?? body.length + 1;
  const layout = sectionLayoutOf(withoutAcl.body);
  const range = (from: number, to: number, around = ""): HiddenRange => ({
    from,
    to,
    fingerprint: around + body.slice(from, to),
    around: layout.around[firstAbove(starts, from) - 1] ?? "",
  });
  const wholeLines = (first: number, last: number, around = ""): HiddenRange =>
    range(startOf(first), startOf(last + 1) - 1, around);

  const found = withheld.map(({ from, to }) => range(from, to));
  const readable = visibility.ruleContexts.map((ruleContext) => readableSections(withoutAcl, ruleContext, visibility));
  const isReadable = ({ line }: Section): boolean => readable.every((each) => each.has(line));
  // `around` lists the guards of the sections that enclose a passage.
  const visit = ({ sections }: Passage, around: string): void => {
    for (const section of sections) {
      if (isReadable(section)) visit(section, guardsInside(around, section));
      else found.push({ ...wholeLines(section.line, section.lastLine, around), around });
    }
  };
  visit(layout.passage, "");

  if (!visibility.rules) {
    for (const { index } of visibility.settings.dialect.aclLines?.(body) ?? [])
      found.push({ ...wholeLines(index + 1, index + 1), pinnedTo: "top" });
  }
  const [bodyLines, syntax] = [linesOf(withoutAcl.body, 1), syntaxOfPage(page, visibility.settings)];
  const { passage, comments, lineComments } = readBody(bodyLines, syntax);
  for (const { lines, usedBy } of sectionDefinitionsIn(passage)) {
    if (usedBy.length === 0 || usedBy.some(isReadable)) continue;
    found.push({ ...wholeLines(numberAt(lines, 0), numberAt(lines, Infinity)), servesSection: true });
  }
  const { earlierSyntax = syntax } = visibility;
  const earlier = isSameSyntax(earlierSyntax, syntax) ? [] : readBody(bodyLines, earlierSyntax).comments;
  for (const ofOneSyntax of [comments, earlier]) {
    let searchFrom = 0;
    for (const comment of ofOneSyntax.toSorted((a, b) => a.line - b.line)) {
      const [from, to] = locate(comment, body, Math.max(searchFrom, startOf(comment.line)), startOf);
      if (comment.lastLine === comment.line) searchFrom = Math.min(to, startOf(comment.line + 1));
      if (visibility.comments && !holdsSection(comment)) continue;
      found.push({ ...range(from, to), ...(comment.lastLine === Infinity && { pinnedTo: "end" }) });
    }
  }
  for (const { opening, line, lastLine, isInText } of visibility.comments ? [] : lineComments) {
    const column = body.slice(startOf(line), startOf(line + 1)).indexOf(opening);
    found.push({
      ...range(startOf(line) + Math.max(0, column), startOf(lastLine + 1) - 1),
      ...(isInText !== undefined && { definition: { isInText } }),
    });
  }
  return outermost(found);
}

/** The sections that the person may read, by the line of their opener. */
function readableSections(page: Page, { rules, passes }: RuleContext, { settings }: Visibility): Set<number> {
  const within = ({ sections }: GuardedPassage): number[] =>
    sections.flatMap((section) => (passes(section.guard) ? [section.line, ...within(section)] : []));
  return new Set(within(readPassage(page, rules, settings, new Report())));
}

/**
 * A comment's range in the body. Its `text` lacks its indent and any sections inside it, so only its first and last
 * lines can be searched for. Where one is not found, the whole line is hidden.
 */
function locate(comment: Comment, body: string, after: number, startOf: (line: number) => number): [number, number] {
  const parts = comment.text.split("\n");
  const [first = "", last = ""] = [parts[0], parts.at(-1)];
  // The same text may also stand earlier in the line, where it is shown: as code, or as another cell of a table.
  const likely = startOf(comment.line + 1) - 1 - comment.toEndOfLine;
  const isThere = likely >= after && body.startsWith(first, likely);
  const opening = isThere ? likely : body.indexOf(parts.length > 1 ? `${first}\n` : first, after);
  const from = opening < 0 ? startOf(comment.line) : opening;
  if (comment.lastLine === Infinity) return [from, body.trimEnd().length];
  const closing =
    parts.length > 1 ? body.indexOf(last, Math.max(from + first.length, startOf(comment.lastLine))) : opening;
  return [from, closing < 0 ? startOf(comment.lastLine + 1) - 1 : closing + last.length];
}

/** Sorts the ranges, and merges those that overlap. */
function outermost(ranges: readonly HiddenRange[]): HiddenRange[] {
  const kept: HiddenRange[] = [];
  for (const range of ranges.toSorted((a, b) => a.from - b.from || b.to - a.to)) {
    const last = kept.at(-1);
    if (!last || range.from >= last.to) kept.push(range);
    else if (range.to > last.to)
      kept[kept.length - 1] = { ...last, to: range.to, fingerprint: last.fingerprint + range.fingerprint };
  }
  return kept;
}
