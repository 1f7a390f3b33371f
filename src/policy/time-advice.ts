// What `check` says of dates.

import { principalsIn } from "../acl/bounds.js";
import { spell } from "../acl/explain.js";
import { allOf, anyoneOf, not } from "../acl/guard.js";
import { type Place, quote, type Report } from "../base/diagnostic.js";
import { formatMoment } from "../base/time.js";
import { END } from "../base/time-window.js";
import { formatWhen } from "../base/when.js";
import { anyAdmin } from "../model/rules.js";
import { isLink } from "../wiki/share-rules.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { IsPossible } from "./advice.js";
import { withoutSchedules } from "./review/written-rules.js";

/** Names each user, entry and share whose time is over. They do no harm, but make the rules harder to read. */
export function warnOfEndedEntries({ rules, shares, settings }: WikiModel, now: number, report: Report): void {
  const warn = (at: Place, what: string, until: number, fix: string): void => {
    if (until > now) return;
    const cause = `${what} has ended: it lasted until ${formatWhen(until, settings.timezone, "until")}`;
    report.warn(at, "ended-entry", cause, `${fix}, or give it a later \`until\``);
  };
  for (const { name, at, window } of rules.directory.enabledUsers) {
    warn(at, `the account of ${quote(name)}`, window.until, `run \`gatefold user disable ${name}\``);
  }
  for (const { text, at, window } of rules.timedEntries)
    warn(at, `the entry for ${quote(text)}`, window.until, "remove it");
  for (const { id, at, expires } of shares.filter((share) => share.expires <= now)) {
    const cause = `the share ${quote(id)} has ended: it lasted until ${formatMoment(expires)}`;
    report.warn(at, "ended-entry", cause, `run \`gatefold share --revoke ${id}\``);
  }
}

/** An admin's dates count as anyone's do. With no admin left, the push guard lets nobody change them. */
export function warnOfLastAdmin({ rules, settings }: WikiModel, report: Report): void {
  const { directory } = rules;
  const [admins, field] = [anyAdmin(rules), settings.fields.admins];
  if (!field || !directory.findVisitor(admins) || directory.findVisitor(admins, { from: END - 1, until: END })) return;
  const fix = "name an admin who has no `until`, since only a site admin can change these dates";
  report.warn(field.at, "admins-end", "the access of every site admin has an end", fix);
}

/** A scheduled page is a draft for a time, and a draft is its owner's even if its rules leave them out. */
export function warnOfOwnersLetIn(wiki: WikiModel, isPossible: IsPossible, report: Report): void {
  const { pages, rules } = wiki;
  const published = withoutSchedules({ wiki });
  if (published === rules) return;
  for (const page of pages) {
    const [owner, readers] = [rules.ownerOf(page), rules.guard(page.name, "read")];
    if (!owner || !page.owner) continue;
    const byLink = anyoneOf([...principalsIn(readers)].filter(isLink));
    if (!isPossible(allOf([anyoneOf([owner]), readers, not(byLink), not(published.guard(page.name, "read"))])))
      continue;
    const cause = `while a schedule makes this page a draft, its owner ${spell(owner)} may read it, whom its rules leave out`;
    report.warn(
      page.owner.at,
      "schedule-opens",
      cause,
      "if that is not meant, name another owner, or deny them `read`",
    );
  }
}
