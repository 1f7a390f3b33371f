import { type Guard, type Rule, ruleSet } from "../acl/guard.js";
import type { Principal } from "../acl/membership.js";
import { lazy } from "../base/collections.js";
import type { Place } from "../base/diagnostic.js";
import { Report } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import type { LinkStyle } from "../base/url.js";
import { type BodySyntax, MAX_COMMENT_PASSES } from "../markdown/comments.js";
import { type Lines, linesOf } from "../markdown/lines.js";
import {
  MAX_SECTION_DEPTH,
  MAX_SECTIONS,
  type Passage,
  type Section,
  type SectionProblem,
} from "../markdown/passages.js";
import { readBody, type SplitBody } from "../markdown/read-body.js";
import type { Page } from "../model/page.js";
import { ownerNameOf } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import type { Settings } from "../model/settings.js";
import { warnOfComments } from "./comment-warnings.js";
import { syntaxOfPage } from "./page-syntax.js";
import { findStraySections } from "./strays/sections.js";

/** A page's text without its comments, and with its sections cut out and given their rules. */
export type GuardedPassage = { readonly lines: Lines; readonly sections: readonly GuardedSection[] };

/** `guard` is the section's own rule. Its readers must also be readers of the passage around it. */
export type GuardedSection = Omit<Section, "sections"> & GuardedPassage & { readonly guard: Guard };

const PROBLEMS: Readonly<Record<SectionProblem["kind"], readonly [cause: string, fix: string]>> = {
  unclosed: ["this section is never closed", "end it with a line of `:::`, outside any code block or comment"],
  unopened: ["this `:::` closes no section", "start the section with a line such as `::: only hr`, or remove this one"],
  "too-deep": [`sections are nested more than ${MAX_SECTION_DEPTH} deep`, "put the inner ones side by side"],
  "too-many": [`this page has more than ${MAX_SECTIONS} sections`, "split the page"],
  empty: ["this section is empty", "start each of its lines with `>`, and leave no blank line above them"],
  "open-comment": ["this comment is not closed inside its section", "close it before the section ends"],
  "footnote-outside": [
    "only a section uses this footnote, but it stands outside, where others can read it",
    "move it into the section",
  ],
  tangled: [`more than ${MAX_COMMENT_PASSES} comments here each hold half of a code fence`, "remove those fences"],
};

const ON_ONE_LINE = [
  "a section cannot stand on one line",
  "put its text, and then its closing `:::`, on lines of their own",
] as const;

/** `expanded` is the text with what the page's tool puts in, and stands in for the page's own. */
export function bodyOf(page: Page, syntax: BodySyntax, expanded?: Passage): SplitBody {
  const body = readBody(linesOf(page.body, page.bodyLine), syntaxOfPage(page, syntax));
  return expanded ? { ...body, passage: expanded } : body;
}

/** Checks a page's sections, and gives each a rule. */
export function readPassage(
  page: Page,
  rules: Rules,
  settings: Settings,
  report: Report,
  body = bodyOf(page, settings),
): GuardedPassage {
  const at = (line: number): Place => ({ file: page.file, line });
  const isPrincipal = (text: string): boolean =>
    rules.isPrincipal(text) && rules.resolve({ text, at: at(0) }, new Report()) !== null;
  checkSections(page, body, settings.links, isPrincipal, report);
  return withGuards(body.passage, ({ names, line }) =>
    ruleSet([...rules.admins, ...rulesOf(names, at(line), page, rules, report)]),
  );
}

/** For a page that is known to have no section and no fault. Its text is read only if something asks for it. */
export function plainPassage(page: Page, settings: Settings): GuardedPassage {
  const lines = lazy(() => bodyOf(page, settings).passage.lines);
  return {
    sections: [],
    get lines(): Lines {
      return lines();
    },
  };
}

export function checkSections(
  page: Pick<Page, "file" | "body" | "bodyLine">,
  { passage, comments, problems }: SplitBody,
  links: LinkStyle,
  isPrincipal: (word: string) => boolean,
  report: Report,
): void {
  const at = (line: number): Place => ({ file: page.file, line });
  const strays = findStraySections(passage, comments, isPrincipal);
  const explained = new Set(problems.map(({ line }) => line));
  for (const { line, cause, fix } of strays) {
    if (!explained.has(line)) report.error(at(line), "bad-section", cause, fix);
  }
  for (const { kind, line } of problems) {
    // A misspelt opener has its own error, so the unmatched closer needs none.
    if (kind === "unopened" && strays.length > 0) continue;
    const isOnOneLine =
      kind === "unclosed" && /\w.*:::/.test(page.body.split("\n", line - page.bodyLine + 1).at(-1) ?? "");
    const [cause, fix] = isOnOneLine ? ON_ONE_LINE : PROBLEMS[kind];
    report.error(at(line), "bad-section", cause, fix);
  }
  warnOfComments(page.file, comments, links, report);
}

export function withGuards({ lines, sections }: Passage, guardOf: (section: Section) => Guard): GuardedPassage {
  return {
    lines,
    sections: sections.map((section) => ({ ...section, ...withGuards(section, guardOf), guard: guardOf(section) })),
  };
}

export function splitNames(typed: string): string[] {
  return typed
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
}

function rulesOf(typed: string, at: Place, page: Page, rules: Rules, report: Report): Rule[] {
  const names = splitNames(typed);
  if (names.length === 0) {
    report.error(at, "bad-section", "this section names no readers", "name them, as in `::: only hr, alice`");
  }
  if (typed.includes(":::")) {
    report.error(at, "bad-section", ...ON_ONE_LINE);
    return [];
  }
  const origin = { at: { ...at, file: page.storedAs ?? page.file }, text: `only ${names.join(", ")}` };
  const resolveOwner = (): Principal | null => {
    // `lenient` lets an unknown owner pass, but not in a section that relies on them.
    const name = ownerNameOf(page);
    if (name) rules.resolve({ text: name.text, at }, report);
    return rules.ownerOf(page);
  };
  return names.flatMap((name) => {
    const who = foldName(name) === "owner" ? resolveOwner() : rules.resolve({ text: name, at }, report);
    return who === null ? [] : [{ who, allow: true, origin }];
  });
}
