// A change is checked by reading the wiki again, with the changed files laid over it.
import { type Diagnostic, Report } from "../base/diagnostic.js";
import { type Overlay, overlaySource } from "../model/overlay.js";
import type { Source } from "../model/source.js";
import { linkWiki } from "../site/link-wiki.js";
import { readWiki, type WikiModel } from "../wiki/wiki.js";

/** The codes that the setting `lenient` turns into warnings. Existing rules may have them, but a change may add none. */
const TYPOS = /^(unknown-|bad-entry$|empty-acl$|misplaced-rule$)/;

/** All the errors in the rules after a change, old ones too. It renders no page. */
export function errorsAfter(source: Source, files: Overlay): Diagnostic[] {
  const report = new Report();
  readWiki(overlaySource(source, files), report);
  return report.diagnostics.filter(({ severity }) => severity === "error");
}

/** The errors and typos that a change would add, all as errors. */
export async function problemsAfter({ source }: WikiModel, files: Overlay): Promise<Diagnostic[]> {
  // An assertion that fails on other pages than before is the same fault, so that it can be mended in steps.
  const kindOf = ({ file, line, code, cause }: Diagnostic): string =>
    JSON.stringify([file, code, code === "unmet-expectation" ? line : cause]);
  const after = await problemsIn(overlaySource(source, files));
  if (after.length === 0) return [];
  const known = new Set((await problemsIn(source)).map(kindOf));
  return after.filter((problem) => !known.has(kindOf(problem))).map((problem) => ({ ...problem, severity: "error" }));
}

async function problemsIn(source: Source): Promise<Diagnostic[]> {
  const report = new Report();
  const wiki = readWiki(source, report);
  // Assertions also cover attachments, whose readers follow from the pages that link to them.
  if (wiki.expectations.length > 0 && wiki.listing.attachment.length > 0) await linkWiki(wiki, report);
  return report.diagnostics.filter(({ severity, code }) => severity === "error" || TYPOS.test(code));
}
