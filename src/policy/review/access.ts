import { RIGHTS, type Right } from "../../acl/rights.js";
import { partsOf } from "../../acl/user-directory.js";
import type { Witness } from "../../acl/visitor-search.js";
import { groupBy } from "../../base/collections.js";
import { type Place, quote, startOf } from "../../base/diagnostic.js";
import type { FilePath, PathKey } from "../../base/paths.js";
import { folderOf, foldersAbove, foldPath, withoutPageExtension } from "../../base/paths.js";
import { ALWAYS } from "../../base/time-window.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { ownPublicationOf, type Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { isMove } from "../tree-diff.js";
import { type Attempt, describeEffect, type Effect } from "./attempt.js";
import type { ChangeReview } from "./change-review.js";
import type { Ownership } from "./ownership.js";
import { writtenAcl } from "./written-rules.js";

type WrittenChange = { readonly what: "owner" | "ACL" | "draft flag" | "schedule"; readonly at: Place };
type Affected = { readonly page: Page; readonly effect: Effect };

/** Whatever changes who may do what on a page, by whichever route, needs `admin` on that page. */
export function checkAccess(review: ChangeReview, ownership: Ownership, baseline: Rules): void {
  const indirect: Affected[] = [];
  const refused = new Set(review.violations.map(({ file }) => file));
  for (const page of review.head.wiki.pages.filter(({ file }) => !refused.has(file))) {
    const before = review.changes.predecessorOf(page);
    const change = review.changes.leadingTo(page.file);
    const isWritten = change?.edited && !review.restored.has(page.file);
    const written = isWritten ? writtenChange(review, ownership, before, page) : undefined;
    const effect = before && effectOn(review, baseline, before, page);
    const on = review.page((before ?? page).name);
    if ((!written && !effect) || review.can(on, RIGHT_FOR.rules)) continue;
    if (!written && before && isNarrowedByTool(review, baseline, before, page)) {
      review.require({
        at: startOf(page.file),
        doing: "taking this page off the site",
        attempt: { kind: "delete" },
        on,
        rights: [RIGHT_FOR.delete],
      });
      continue;
    }

    const isOwner = ownership.ownsAfter(page);
    if (isOwner && !before && review.writePolicy.creatorSetsRules) continue;
    const mayNarrow = isOwner && (review.writePolicy.ownerNarrowsAcl || written?.what !== "ACL");
    const widening = mayNarrow ? ownership.widening(page) : undefined;
    if (mayNarrow && !widening) continue;

    if (!written && effect && !(change && isMove(change))) {
      indirect.push({ page, effect });
      continue;
    }
    const action = written ? `${before ? "changing" : "setting"} this page's ${written.what}` : "moving this page";
    const result = widening ?? effect;
    review.require({
      at: written?.at ?? startOf(page.file),
      doing: result ? `${action}, so that ${describeEffect(result)},` : action,
      attempt: { kind: mayNarrow ? "widen_own" : written ? "access" : "move", effect: result },
      on,
      rights: [RIGHT_FOR.rules],
      fix: fixFor(review, mayNarrow, !before && !isOwner),
    });
  }
  checkIndirectlyAffected(review, indirect);
}

function fixFor({ actor, writePolicy }: ChangeReview, mayNarrow: boolean, couldOwn: boolean): string | undefined {
  if (mayNarrow) return "an owner may only narrow a page's rules; ask someone who has `admin` to widen them";
  if (!couldOwn || actor.user === null) return undefined;
  const may = writePolicy.creatorSetsRules
    ? "choose its rules"
    : writePolicy.ownerNarrowsAcl
      ? "narrow its rules"
      : "make it a draft";
  return `write \`owner: ${actor.user}\`, which lets you ${may}, or ask someone who has \`admin\``;
}

/** A change to the page's own rules. It counts even if it has no effect today: it would, once the folder's rules change. */
function writtenChange(
  { base, head }: ChangeReview,
  ownership: Ownership,
  before: Page | undefined,
  page: Page,
): WrittenChange | undefined {
  const found = (what: WrittenChange["what"], field: Page["acl"]): WrittenChange => ({
    what,
    at: field?.at ?? startOf(page.file),
  });
  const isOwnerNew = head.wiki.rules.ownerOf(page) !== (before ? base.wiki.rules.ownerOf(before) : null);
  if (isOwnerNew && !ownership.ownsAfter(page)) return found("owner", page.owner);
  if (writtenAcl(base, before) !== writtenAcl(head, page)) return found("ACL", page.acl);
  const [was, { draft, schedule }] = [before && ownPublicationOf(before), ownPublicationOf(page)];
  if (Boolean(was?.draft) !== Boolean(draft)) return found("draft flag", draft);
  const [old, now] = [was?.schedule?.window ?? ALWAYS, schedule?.window ?? ALWAYS];
  if (old.from !== now.from) return found("schedule", schedule?.from);
  return old.until === now.until ? undefined : found("schedule", schedule?.until);
}

/** Whether its tool now makes the page a draft, or gives it other dates, and nobody gains by that. */
function isNarrowedByTool(review: ChangeReview, baseline: Rules, before: Page, page: Page): boolean {
  const whenPublished = ({ draft, schedule }: Page): string => JSON.stringify([Boolean(draft), schedule?.window]);
  const gains = (right: Right): Witness | undefined =>
    review.findAccessGain(baseline.guard(before.name, right), review.head.wiki.rules.guard(page.name, right));
  return whenPublished(before) !== whenPublished(page) && !RIGHTS.some(gains);
}

function effectOn(review: ChangeReview, baseline: Rules, before: Page, page: Page): Effect | undefined {
  const pairs = RIGHTS.map((right) => ({
    right,
    old: baseline.guard(before.name, right),
    now: review.head.wiki.rules.guard(page.name, right),
  }));
  for (const { right, old, now } of pairs) {
    const who = review.findAccessGain(old, now);
    if (who) return { change: "gains", who, right };
  }
  for (const { right, old, now } of pairs) {
    const who = review.findAccessGain(now, old);
    if (who) return { change: "loses", who, right };
  }
  for (const { right, old, now } of pairs) {
    const group = review.namedInOne(old, now).find((who) => who.startsWith("group:"));
    if (group) return { change: "group", group: partsOf(group).name, right };
  }
  return undefined;
}

/** Pages whose own rules did not change are reported together, under the nearest changed file that governs them. */
function checkIndirectlyAffected(review: ChangeReview, indirect: readonly Affected[]): void {
  const { base, head, changes } = review;
  const changedAt = new Map<PathKey, FilePath>();
  for (const { role, from, to, file } of changes.all) {
    for (const path of [from, to].filter((each) => each !== null)) {
      if (role === "page") changedAt.set(foldPath(withoutPageExtension(path)), file);
      else if (role === "acl" || role === "settings") changedAt.set(foldPath(folderOf(path)), file);
    }
  }
  const groupFiles = new Set([base, head].flatMap(({ wiki }) => wiki.rules.directory.groups.map(({ at }) => at.file)));
  const group = changes.all.find(({ from, to, file }) => from !== to && groupFiles.has(file))?.file;
  const causeOf = ({ page }: Affected): FilePath =>
    foldersAbove(foldPath(page.name)).flatMap((folder) => changedAt.get(folder) ?? [])[0] ?? group ?? page.file;

  // Those that the person may not read are reported apart, so that the others can be named to them.
  const byReading = groupBy(indirect, ({ page }) => review.can(review.page(page.name), "read")).values();
  for (const [file, [{ page, effect }, ...more]] of [...byReading].flatMap((pages) => [...groupBy(pages, causeOf)])) {
    const others =
      more.length === 0 ? "" : ` (and changing ${more.length} more ${more.length === 1 ? "page" : "pages"})`;
    const doing = `changing who may do what on ${quote(page.name)}, so that ${describeEffect(effect)}${others},`;
    const attempt: Attempt = { kind: "access_of", name: page.name, effect };
    review.require({ at: startOf(file), doing, attempt, on: review.page(page.name), rights: [RIGHT_FOR.rules] });
  }
}
