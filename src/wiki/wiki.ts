import type { Report } from "../base/diagnostic.js";
import { withoutAclLines } from "../model/dialect.js";
import type { Listing } from "../model/file-roles.js";
import type { MoveLog } from "../model/move-log.js";
import type { Page } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import type { Source } from "../model/source.js";
import { reportForeignRuleFiles } from "./dialect.js";
import { type ExpansionOf, expansionsOf } from "./expansion/expansions.js";
import { type Expectation, readExpectations } from "./expectation-reader.js";
import { checkExpectedPages } from "./expectations.js";
import { checkMounts } from "./mounts/check.js";
import { readMoveLog } from "./move-log-reader.js";
import { type PageReader, readPages } from "./pages.js";
import { scan } from "./scan.js";
import { bodyOf, type GuardedPassage, plainPassage, readPassage } from "./sections.js";
import { applyShares, type LiveShare } from "./share-rules.js";
import { readShares } from "./shares.js";
import { readSignIn, type SignIn } from "./sign-in.js";
import { straysInBody } from "./strays/body.js";
import { reportStrays, strayContextOf, straysOutsideBodies } from "./strays/report.js";
import type { PageStray } from "./strays/stray.js";
import { readUsers } from "./users.js";
import { reportVaultComments } from "./vault-comments.js";
import { findWikiFiles, type WikiFiles } from "./wiki-files.js";
import { withExpandedTitle, withFacts } from "./written-for/facts.js";
import { reportMisplacedFiles } from "./written-for/misplaced-files.js";

/** A wiki as the build and the commands see it. Its rules mean nothing unless the report is free of errors. */
export type WikiModel = WikiFiles & {
  readonly listing: Listing;
  readonly pages: readonly Page[];
  readonly rules: Rules;
  readonly moveLog: MoveLog;
  readonly expansionOf: ExpansionOf;
  readonly signIn: SignIn;
  readonly shares: readonly LiveShare[];
  readonly passages: ReadonlyMap<Page, GuardedPassage>;
  readonly expectations: readonly Expectation[];
  /** All that were found, also those that its rules make harmless. */
  readonly strays: readonly PageStray[];
};

/** A wiki whose rules are read, but not yet the bodies of its pages. */
export type WikiOutline = Pick<WikiModel, keyof WikiFiles | "listing" | "pages" | "rules" | "moveLog" | "expansionOf">;

export function readWiki(repository: Source, report: Report): WikiModel {
  return readBodies(readOutline(repository, report), report);
}

export function readOutline(repository: Source, report: Report, readPage?: PageReader): WikiOutline {
  return outlineOf(findWikiFiles(repository, report), report, readPage);
}

export function outlineOf(files: WikiFiles, report: Report, readPage?: PageReader): WikiOutline {
  const { repository, source, paths, settings, writtenFor } = files;
  checkMounts(repository, settings, report);
  const listing = scan(files, report);
  if (writtenFor) reportMisplacedFiles(repository, writtenFor, report);
  const users = readUsers(source, listing.users[0], settings.timezone, report);
  const written = readPages(source, listing.page, settings, report, readPage).map((page) =>
    writtenFor ? withFacts(page, writtenFor, settings, report) : page,
  );
  reportForeignRuleFiles(listing, settings.dialect, report);
  const rules = settings.dialect.readRules({ source, paths, listing, settings, users, pages: written, report });
  const moveLog = readMoveLog(source, listing.moves, report);
  const expansionOf = expansionsOf({ ...files, listing, rules, moveLog });
  const pages = written
    .map((page) => withoutAclLines(page, settings.dialect))
    .map((page) => (writtenFor ? withExpandedTitle(page, writtenFor, settings, expansionOf) : page));
  return { ...files, listing, pages, rules, moveLog, expansionOf };
}

/** `isPlain` skips each body that a cache knows to have no section, no stray and no diagnostic. */
export function readBodies(outline: WikiOutline, report: Report, isPlain?: (page: Page) => boolean): WikiModel {
  const { source, settings, listing, pages, rules } = outline;
  const context = strayContextOf(outline);
  const strays: PageStray[] = [];
  const passageOf = (page: Page): GuardedPassage => {
    const expansion = outline.expansionOf(page);
    for (const diagnostic of expansion?.diagnostics ?? []) report.add(diagnostic);
    if (isPlain?.(page))
      return expansion ? { lines: expansion.passage.lines, sections: [] } : plainPassage(page, settings);
    const body = bodyOf(page, settings, expansion?.passage);
    for (const stray of straysInBody(page, body, context)) strays.push([page, stray]);
    return readPassage(page, rules, settings, report, body);
  };
  const passages = new Map(pages.map((page) => [page, passageOf(page)]));
  reportVaultComments({ source, settings, pages }, report);
  const sharing = applyShares(readShares(source, listing.shares[0], report), rules, passages, settings, report);
  const expectations = readExpectations({ source, listing, pages, rules }, report);
  const wiki = {
    ...outline,
    signIn: readSignIn(settings, rules, report),
    expectations,
    strays,
    ...sharing,
  };
  for (const stray of straysOutsideBodies(wiki, context)) strays.push(stray);
  reportStrays(wiki, report);
  if (!report.failed) checkExpectedPages(wiki, report);
  return wiki;
}
