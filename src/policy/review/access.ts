import { RIGHTS } from "../../acl/rights.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
import { quote, startOf } from "../../base/diagnostic.js";
import { folderOf, foldersAbove, foldPath, withoutPageExtension } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { isMove } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";
import type { Ownership } from "./ownership.js";
import { writtenAcl } from "./written-rules.js";

type Affected = { readonly page: Page; readonly effect: string };

/** Whatever changes who may do what on a page, by whichever route, needs `admin` on that page. */
export function checkAccess(review: ChangeReview, ownership: Ownership, entitled: Rules): void {
  const bystanders: Affected[] = [];
  const refused = new Set(review.violations.map(({ file }) => file));
  for (const page of review.head.wiki.pages.filter(({ file }) => !refused.has(file))) {
    const before = review.changes.predecessorOf(page);
    const change = review.changes.leadingTo(page.file);
    const written = change?.edited ? writtenChange(review, ownership, before, page) : undefined;
    const effect = before && effectOn(review, entitled, before, page);
    const on = review.page((before ?? page).name);
    if ((!written && !effect) || review.can(on, "admin")) continue;

    const isOwner = ownership.keeps(page);
    if (isOwner && !before && review.writePolicy.creatorSetsRules) continue;
    const mayNarrow = isOwner && (review.writePolicy.ownerNarrowsAcl || written?.what !== "ACL");
    const widening = mayNarrow ? ownership.widening(page) : undefined;
    if (mayNarrow && !widening) continue;

    if (!written && effect && !(change && isMove(change))) {
      bystanders.push({ page, effect });
      continue;
    }
    const action = written ? `${before ? "changing" : "setting"} this page's ${written.what}` : "moving this page";
    const result = widening ?? effect;
    review.require({
      at: written?.at ?? startOf(page.file),
      doing: result ? `${action}, so that ${result},` : action,
      on,
      rights: ["admin"],
      fix: fixFor(review, mayNarrow, !before && !isOwner),
    });
  }
  objectForBystanders(review, bystanders);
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

/** A rule counts even where it changes nothing today: it would outlast a later change to the rules around it. */
function writtenChange({ base, head }: ChangeReview, ownership: Ownership, before: Page | undefined, page: Page) {
  const found = (what: string, field: Page["acl"]) => ({ what, at: field?.at ?? startOf(page.file) });
  const isOwnerNew = head.wiki.rules.ownerOf(page) !== (before ? base.wiki.rules.ownerOf(before) : null);
  if (isOwnerNew && !ownership.keeps(page)) return found("owner", page.owner);
  if (writtenAcl(base, before) !== writtenAcl(head, page)) return found("ACL", page.acl);
  return Boolean(before?.draft) === Boolean(page.draft) ? undefined : found("draft flag", page.draft);
}

function effectOn(review: ChangeReview, entitled: Rules, before: Page, page: Page): string | undefined {
  const pairs = RIGHTS.map((right) => ({
    right,
    old: entitled.guard(before.name, right),
    now: review.head.wiki.rules.guard(page.name, right),
  }));
  for (const { right, old, now } of pairs) {
    const who = review.findAccessGain(old, now);
    if (who) return `${who} gains \`${right}\``;
  }
  for (const { right, old, now } of pairs) {
    const who = review.findAccessGain(now, old);
    if (who) return `${who} loses \`${right}\``;
  }
  for (const { right, old, now } of pairs) {
    const group = review.namedInOne(old, now).find((who) => who.startsWith("group:"));
    if (group) return `the group ${quote(partsOf(group).name)} gains or loses a say in \`${right}\``;
  }
  return undefined;
}

/** Pages whose own rules did not change are counted under the nearest changed file that has a say over them. */
function objectForBystanders(review: ChangeReview, bystanders: readonly Affected[]): void {
  const { base, head, changes } = review;
  const reach = new Map<string, string>();
  for (const { role, from, to, file } of changes.all) {
    for (const path of [from, to].filter((each) => each !== null)) {
      if (role === "page") reach.set(foldPath(withoutPageExtension(path)), file);
      else if (role === "acl" || role === "settings") reach.set(foldPath(folderOf(path)), file);
    }
  }
  const groupFiles = new Set([base, head].flatMap(({ wiki }) => wiki.rules.directory.groups.map(({ at }) => at.file)));
  const group = changes.all.find(({ from, to, file }) => from !== to && groupFiles.has(file))?.file;
  const causeOf = ({ page }: Affected): string =>
    foldersAbove(foldPath(page.name)).flatMap((folder) => reach.get(folder) ?? [])[0] ?? group ?? page.file;

  for (const [file, [{ page, effect }, ...more]] of groupBy(bystanders, causeOf)) {
    const others =
      more.length === 0 ? "" : ` (and changing ${more.length} more ${more.length === 1 ? "page" : "pages"})`;
    const doing = `changing who may do what on ${quote(page.name)}, so that ${effect}${others},`;
    review.require({ at: startOf(file), doing, on: review.page(page.name), rights: ["admin"], secret: true });
  }
}
