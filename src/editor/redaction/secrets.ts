// Finds what a person may not see in a page's body.

import { Report } from "../../base/diagnostic.js";
import { type Comment, lineCommentsIn } from "../../markdown/comments.js";
import { lineStarts, linesOf } from "../../markdown/lines.js";
import { type Passage, splitSections } from "../../markdown/passages.js";
import { readBody } from "../../markdown/read-body.js";
import { withoutAclLines } from "../../model/dialect.js";
import type { Page } from "../../model/page.js";
import { type GuardedPassage, readPassage } from "../../wiki/sections.js";
import type { RuleContext, Visibility } from "./visibility.js";

/** From one position in the body up to another. */
export type Secret = {
  readonly from: number;
  readonly to: number;
  /** Equal for the same text under the same guards. */
  readonly key: string;
  /** It means what it does only at this end of the body. */
  readonly pin?: "top" | "end";
};

const HOLDS_SECTION = /:::|\[!only/i;

/** In order, and with none inside another. */
export function secretsIn(page: Page, body: string, visibility: Visibility): Secret[] {
  const shown = withoutAclLines({ ...page, body, bodyLine: 1 }, visibility.settings.dialect);
  const starts = lineStarts(body.split("\n"));
  const startOf = (line: number): number => starts[line - 1] ?? body.length + 1;
  const secret = (from: number, to: number, around = ""): Secret => ({ from, to, key: around + body.slice(from, to) });
  const wholeLines = (first: number, last: number, around = ""): Secret =>
    secret(startOf(first), startOf(last + 1) - 1, around);

  const found: Secret[] = [];
  const open = visibility.ruleContexts.map((ruleContext) => openSections(shown, ruleContext, visibility));
  const visit = ({ sections }: Passage, around: string): void => {
    for (const section of sections) {
      if (open.every((each) => each.has(section.line))) visit(section, `${around}${section.names}\0`);
      else found.push(wholeLines(section.line, section.lastLine, around));
    }
  };
  visit(splitSections(linesOf(shown.body, 1), []), "");

  if (!visibility.rules) {
    for (const { index } of visibility.settings.dialect.aclLines?.(body) ?? [])
      found.push({ ...wholeLines(index + 1, index + 1), pin: "top" });
  }
  let searchFrom = 0;
  const { comments } = readBody(linesOf(shown.body, 1), visibility.settings.links);
  for (const comment of comments.toSorted((a, b) => a.line - b.line)) {
    const [from, to] = locate(comment, body, Math.max(searchFrom, startOf(comment.line)), startOf);
    if (comment.lastLine === comment.line) searchFrom = Math.min(to, startOf(comment.line + 1));
    // A section that is commented out has no guard to ask.
    if (visibility.notes && !HOLDS_SECTION.test(comment.text)) continue;
    found.push({ ...secret(from, to), ...(comment.lastLine === Infinity && { pin: "end" }) });
  }
  for (const { index, column } of visibility.notes ? [] : lineCommentsIn(body)) {
    found.push(secret(startOf(index + 1) + column, startOf(index + 2) - 1));
  }
  return outermost(found);
}

/** The lines that open the sections which admit them. */
function openSections(page: Page, { rules, strays, passes }: RuleContext, { settings }: Visibility): Set<number> {
  const within = ({ sections }: GuardedPassage): number[] =>
    sections.flatMap((section) => (passes(section.guard) ? [section.line, ...within(section)] : []));
  return new Set(within(readPassage(page, rules, strays, settings, new Report())));
}

/** A comment's text has lost its indent and any section, so only its two ends can be looked for. If in doubt, more is hidden. */
function locate(comment: Comment, body: string, after: number, startOf: (line: number) => number): [number, number] {
  const parts = comment.text.split("\n");
  const [first = "", last = ""] = [parts[0], parts.at(-1)];
  const opening = body.indexOf(parts.length > 1 ? `${first}\n` : first, after);
  const from = opening < 0 ? startOf(comment.line) : opening;
  if (comment.lastLine === Infinity) return [from, body.trimEnd().length];
  const closing =
    parts.length > 1 ? body.indexOf(last, Math.max(from + first.length, startOf(comment.lastLine))) : opening;
  return [from, closing < 0 ? startOf(comment.lastLine + 1) - 1 : closing + last.length];
}

function outermost(secrets: readonly Secret[]): Secret[] {
  const kept: Secret[] = [];
  for (const secret of secrets.toSorted((a, b) => a.from - b.from || b.to - a.to)) {
    const last = kept.at(-1);
    if (!last || secret.from >= last.to) kept.push(secret);
    else if (secret.to > last.to) kept[kept.length - 1] = { ...last, to: secret.to, key: last.key + secret.key };
  }
  return kept;
}
