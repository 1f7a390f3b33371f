// A change is checked by reading the wiki again, with the changed files laid over it.

import { type Diagnostic, RefusedChange, Report } from "../base/diagnostic.js";
import type { Overlay } from "../model/overlay.js";
import type { Source } from "../model/source.js";
import { linkWiki } from "../site/link-wiki.js";
import { withoutUnpublished } from "../site/unpublished.js";
import { readBodies, readOutline, readWiki, type WikiModel } from "../wiki/wiki.js";
import { repositoryWith, type WikiFiles } from "../wiki/wiki-files.js";

/** The codes that the setting `lenient` turns into warnings. Existing rules may have them, but a change may add none. */
const TYPOS = /^(unknown-|bad-entry$|empty-acl$|misplaced-rule$)/;

/** Reads the rules, and renders no page. */
export function checkRules(source: Source): Report {
  const report = new Report();
  readWiki(source, report);
  return report;
}

/** The steps of `prepareSite` that a change of rules can make fail. Its errors may name any page. */
export async function checkRulesAndLinks(source: Source): Promise<Report> {
  const report = new Report();
  const wiki = readBodies(withoutUnpublished(readOutline(source, report), report), report);
  // Assertions also cover attachments, whose readers follow from the pages that link to them.
  const mayAssertOfFiles = wiki.expectations.length > 0 && wiki.listing.attachment.length > 0;
  // Under `publish: chosen`, a rule can publish a page whose faults did not count before.
  const mayPublish = wiki.settings.publish === "chosen" && !report.failed;
  if (mayAssertOfFiles || mayPublish) await linkWiki(wiki, report);
  return report;
}

/** All the errors in the rules after a change, old ones too. */
export function errorsAfter(wiki: WikiFiles, files: Overlay): Diagnostic[] {
  return checkRules(repositoryWith(wiki, files)).diagnostics.filter(({ severity }) => severity === "error");
}

/** The errors and typos that a change would add, all as errors. `check` is one of the two above. */
export async function problemsAfter(
  wiki: WikiModel,
  files: Overlay,
  check: (source: Source) => Report | Promise<Report>,
): Promise<Diagnostic[]> {
  const problemsIn = async (checked: Source): Promise<Diagnostic[]> =>
    (await check(checked)).diagnostics.filter(({ severity, code }) => severity === "error" || TYPOS.test(code));
  // An assertion that fails on other pages than before is the same fault, so that it can be mended in steps.
  const kindOf = ({ file, line, code, cause }: Diagnostic): string =>
    JSON.stringify([file, code, code === "unmet-expectation" ? line : cause]);
  const after = await problemsIn(repositoryWith(wiki, files));
  if (after.length === 0) return [];
  const known = new Set((await problemsIn(wiki.repository)).map(kindOf));
  return after.filter((problem) => !known.has(kindOf(problem))).map((problem) => ({ ...problem, severity: "error" }));
}

/** Throws a `RefusedChange` if the wiki would have an error or a typo that it does not have now. */
export async function requireNoNewProblems(wiki: WikiModel, files: Overlay): Promise<void> {
  const problems = files.size > 0 ? await problemsAfter(wiki, files, checkRulesAndLinks) : [];
  if (problems.length > 0) throw new RefusedChange(problems);
}

/** The wiki after a change that passes `requireNoNewProblems`. */
export async function readAfter(wiki: WikiModel, files: Overlay): Promise<WikiModel> {
  await requireNoNewProblems(wiki, files);
  return files.size > 0 ? readWiki(repositoryWith(wiki, files), new Report()) : wiki;
}
