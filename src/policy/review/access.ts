import { RIGHTS } from "../../acl/rights.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
import { quote, startOf } from "../../base/diagnostic.js";
import { folderOf, foldersAbove, foldPath, PAGE_EXTENSION } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { isMove } from "../tree-diff.js";
import type { Hearing } from "./change-review.js";
import type { Ownership } from "./ownership.js";
import { writtenAcl } from "./written-rules.js";

type Affected = { readonly page: Page; readonly effect: string };

/** Whatever changes who may do what on a page, by whichever route, needs `admin` on that page. */
export function checkAccess(hearing: Hearing, ownership: Ownership, entitled: Rules): void {
  const bystanders: Affected[] = [];
  const refused = new Set(hearing.objections.map(({ file }) => file));
  for (const page of hearing.head.wiki.pages.filter(({ file }) => !refused.has(file))) {
    const before = hearing.changes.predecessorOf(page);
    const change = hearing.changes.leadingTo(page.file);
    const written = change?.edited ? writtenChange(hearing, ownership, before, page) : undefined;
    const effect = before && effectOn(hearing, entitled, before, page);
    const on = hearing.page((before ?? page).name);
    if ((!written && !effect) || hearing.holds(on, "admin")) continue;

    const isOwner = ownership.keeps(page);
    if (isOwner && !before && hearing.customs.creatorSetsRules) continue;
    const mayNarrow = isOwner && (hearing.customs.ownerNarrowsAcl || written?.what !== "ACL");
    const widening = mayNarrow ? ownership.widening(page) : undefined;
    if (mayNarrow && !widening) continue;

    if (!written && effect && !(change && isMove(change))) {
      bystanders.push({ page, effect });
      continue;
    }
    const action = written ? `${before ? "changing" : "setting"} this page's ${written.what}` : "moving this page";
    const result = widening ?? effect;
    hearing.demand({
      at: written?.at ?? startOf(page.file),
      doing: result ? `${action}, so that ${result},` : action,
      on,
      rights: ["admin"],
      fix: fixFor(hearing, mayNarrow, !before && !isOwner),
    });
  }
  objectForBystanders(hearing, bystanders);
}

function fixFor({ actor, customs }: Hearing, mayNarrow: boolean, couldOwn: boolean): string | undefined {
  if (mayNarrow) return "an owner may only narrow a page's rules; ask someone who has `admin` to widen them";
  if (!couldOwn || actor.user === null) return undefined;
  const may = customs.creatorSetsRules
    ? "choose its rules"
    : customs.ownerNarrowsAcl
      ? "narrow its rules"
      : "make it a draft";
  return `write \`owner: ${actor.user}\`, which lets you ${may}, or ask someone who has \`admin\``;
}

/** A rule counts even where it changes nothing today: it would outlast a later change to the rules around it. */
function writtenChange({ base, head }: Hearing, ownership: Ownership, before: Page | undefined, page: Page) {
  const found = (what: string, field: Page["acl"]) => ({ what, at: field?.at ?? startOf(page.file) });
  const isOwnerNew = ownership.ownerOf(head, page) !== (before ? ownership.ownerOf(base, before) : null);
  if (isOwnerNew && !ownership.keeps(page)) return found("owner", page.owner);
  if (writtenAcl(base, before) !== writtenAcl(head, page)) return found("ACL", page.acl);
  return Boolean(before?.draft) === Boolean(page.draft) ? undefined : found("draft flag", page.draft);
}

function effectOn(hearing: Hearing, entitled: Rules, before: Page, page: Page): string | undefined {
  const pairs = RIGHTS.map((right) => ({
    right,
    old: entitled.guard(before.name, right),
    now: hearing.head.wiki.rules.guard(page.name, right),
  }));
  for (const { right, old, now } of pairs) {
    const who = hearing.newcomer(old, now);
    if (who) return `${who} gains \`${right}\``;
  }
  for (const { right, old, now } of pairs) {
    const who = hearing.newcomer(now, old);
    if (who) return `${who} loses \`${right}\``;
  }
  for (const { right, old, now } of pairs) {
    const group = hearing.namedInOne(old, now).find((who) => who.startsWith("group:"));
    if (group) return `the group ${quote(partsOf(group).name)} gains or loses a say in \`${right}\``;
  }
  return undefined;
}

/** Pages whose own rules did not change are counted under the nearest changed file that has a say over them. */
function objectForBystanders(hearing: Hearing, bystanders: readonly Affected[]): void {
  const { base, head, changes } = hearing;
  const reach = new Map<string, string>();
  for (const { role, from, to, file } of changes.all) {
    for (const path of [from, to].filter((each) => each !== null)) {
      if (role === "page") reach.set(foldPath(path.replace(PAGE_EXTENSION, "")), file);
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
    hearing.demand({ at: startOf(file), doing, on: hearing.page(page.name), rights: ["admin"], secret: true });
  }
}
