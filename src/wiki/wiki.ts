import type { Report } from "../base/diagnostic.js";
import { withoutAclLines } from "../model/dialect.js";
import type { Listing } from "../model/file-roles.js";
import type { Page } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import type { Settings } from "../model/settings.js";
import type { Source } from "../model/source.js";
import { reportForeignRuleFiles } from "./dialect.js";
import { type Expectation, readExpectations } from "./expectation-reader.js";
import { checkExpectedPages } from "./expectations.js";
import { checkMounts } from "./mounts/check.js";
import { type PageReader, readPages } from "./pages.js";
import { scan } from "./scan.js";
import { bodyOf, type GuardedPassage, plainPassage, readPassage } from "./sections.js";
import { readSettings } from "./settings.js";
import { applyShares, type LiveShare } from "./share-rules.js";
import { readShares } from "./shares.js";
import { readSignIn, type SignIn } from "./sign-in.js";
import { straysInBody } from "./strays/body.js";
import { reportStrays, strayContextOf, straysOutsideBodies } from "./strays/report.js";
import type { PageStray } from "./strays/stray.js";
import { readUsers } from "./users.js";
import { reportVaultComments } from "./vault-comments.js";

/** A wiki as the build and the commands see it. Its rules mean nothing unless the report is free of errors. */
export type WikiModel = {
  readonly source: Source;
  readonly settings: Settings;
  readonly listing: Listing;
  readonly pages: readonly Page[];
  readonly rules: Rules;
  readonly signIn: SignIn;
  readonly shares: readonly LiveShare[];
  readonly passages: ReadonlyMap<Page, GuardedPassage>;
  readonly expectations: readonly Expectation[];
  /** All that were found, also those that its rules make harmless. */
  readonly strays: readonly PageStray[];
};

/** A wiki whose rules are read, but not yet the bodies of its pages. */
export type WikiOutline = Pick<WikiModel, "source" | "settings" | "listing" | "pages" | "rules">;

export function readWiki(source: Source, report: Report): WikiModel {
  return readBodies(readOutline(source, report), report);
}

export function readOutline(source: Source, report: Report, readPage?: PageReader): WikiOutline {
  const settings = readSettings(source, report);
  checkMounts(source, settings, report);
  const listing = scan(source, settings.ignore, report);
  const users = readUsers(source, listing.users[0], settings.timezone, report);
  const written = readPages(source, listing.page, settings, report, readPage);
  reportForeignRuleFiles(listing, settings.dialect, report);
  const rules = settings.dialect.readRules({ source, listing, settings, users, pages: written, report });
  const pages = written.map((page) => withoutAclLines(page, settings.dialect));
  return { source, settings, listing, pages, rules };
}

/** `isPlain` skips each body that a cache knows to have no section, no stray and no diagnostic. */
export function readBodies(
  { source, settings, listing, pages, rules }: WikiOutline,
  report: Report,
  isPlain?: (page: Page) => boolean,
): WikiModel {
  const context = strayContextOf({ settings, rules });
  const strays: PageStray[] = [];
  const passageOf = (page: Page): GuardedPassage => {
    if (isPlain?.(page)) return plainPassage(page, settings);
    const body = bodyOf(page, settings);
    for (const stray of straysInBody(page, body, context)) strays.push([page, stray]);
    return readPassage(page, rules, settings, report, body);
  };
  const passages = new Map(pages.map((page) => [page, passageOf(page)]));
  reportVaultComments({ source, settings, pages }, report);
  const sharing = applyShares(readShares(source, listing.shares[0], report), rules, passages, settings, report);
  const expectations = readExpectations({ source, listing, pages, rules }, report);
  const wiki = {
    source,
    settings,
    listing,
    pages,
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
