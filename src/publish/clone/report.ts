// A clone builds what the folder builds, or these say why not.
import { type Diagnostic, Report, startOf } from "../../base/diagnostic.js";
import { filePath } from "../../base/paths.js";
import type { GitHistory } from "../../model/git-history.js";
import { type PathMap, placeInWiki } from "../../model/path-map.js";
import { describeStandIn, MAX_POINTER_BYTES } from "../../model/stand-ins.js";
import type { PreparedSite } from "../../site/prepare.js";
import { warnOfCloneDifferences } from "./differences.js";
import { reportPartialCheckout } from "./partial-checkout.js";
import { TrackedFiles } from "./tracked-files.js";
import { warnOfUnwrittenSettings } from "./unwritten-settings.js";

type Input = {
  /** The wiki's folder, unless it is read from a commit. */
  readonly checkout?: string;
  readonly history: GitHistory;
};

/** The site's warnings, and what the build could not get from git. Throws a `WikiError` if that includes rules. */
export function withGitFaults(site: PreparedSite, { checkout, history: { failure } }: Input): Diagnostic[] {
  const report = reportOf(site.warnings, site.wiki.paths);
  if (failure) {
    const cause = `git cannot read the wiki's history (${failure.reason}), so pages have no dates or authors`;
    report.warn(startOf(site.wiki.paths.inWiki(filePath(".git"))), "no-history", cause, failure.fix);
  }
  const repositories = checkout === undefined ? [] : TrackedFiles.allIn(checkout, site.wiki.paths);
  for (const tracked of repositories) reportPartialCheckout(tracked, site.wiki, report);
  warnOfPointers(site, report);
  report.throwIfFailed();
  return report.diagnostics;
}

/** A report that takes paths in the wiki, and starts with diagnostics that name those in the repository. */
export function reportOf(warnings: readonly Diagnostic[], paths: PathMap): Report {
  const report = new Report();
  report.nameFilesBy(paths.inRepository);
  for (const warning of warnings) report.add(placeInWiki(warning, paths));
  return report;
}

/** What `check` says beyond a build: how a clone would differ from this folder. */
export function adviseOnClones(site: PreparedSite, folder: string, report: Report): void {
  const repositories = TrackedFiles.allIn(folder, site.wiki.paths);
  for (const tracked of repositories) warnOfCloneDifferences(tracked, site, report);
  const paths = repositories.flatMap(({ entries }) => entries.map(({ path }) => path));
  warnOfUnwrittenSettings(site.wiki, paths, report);
}

function warnOfPointers({ wiki: { source }, attachments }: PreparedSite, report: Report): void {
  for (const path of attachments.keys()) {
    const standIn = source.size(path) <= MAX_POINTER_BYTES && describeStandIn(source.read(path));
    if (standIn) report.warn(startOf(path), "stand-in", standIn.cause, standIn.fix);
  }
}
