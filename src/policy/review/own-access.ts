import { effectiveGuard } from "../../acl/can.js";
import { allOf, anyOf, anyoneOf, type Guard, NO_ONE } from "../../acl/guard.js";
import { RIGHTS, type Right } from "../../acl/rights.js";
import { Timeline } from "../../acl/timeline.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, folderOf, type PageName } from "../../base/paths.js";
import { ALWAYS, clipped, fromNowOn, isOpenAt, overlapOf, without } from "../../base/time-window.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { unwrittenPageIn } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { linkWiki } from "../../site/link-wiki.js";
import { passagesOf } from "../page-passages.js";
import { type ChangeReview, siteAdminNeeded } from "./change-review.js";
import { guardChanges } from "./sections.js";
import { withoutSchedules } from "./written-rules.js";

/** Something that the actor may hold, such as a right on a page. */
type Holding = {
  /** For the message. */
  readonly name: string;
  readonly file: FilePath;
  readonly isHidden: boolean;
  /** Who holds it by the entries of rules and groups, before the change. A page's schedule is nobody's own date. */
  readonly granted: Guard;
  /** Who holds it in any way, before the change and after. */
  readonly before: Guard;
  readonly after: Guard;
  /** Who may change it. */
  readonly managers: Guard;
};

/** The rules of the two trees, as if every page were published at all times. */
type Unscheduled = { readonly old: Rules; readonly now: Rules };

/**
 * Nobody but a site admin lengthens their own access, by whichever route. They gain no time on what they hold only for
 * a time, and nothing that outlasts their right to change it.
 */
export async function checkOwnAccess(review: ChangeReview): Promise<void> {
  const { base, head, actor, rules } = review;
  if (rules.timedEntries.length === 0) return;
  const { person, facts } = actor.visitor;
  const [old, now] = [
    new Timeline(rules.directory, person, facts),
    new Timeline(head.wiki.rules.directory, person, facts),
  ];
  // Outside their account's dates they are anonymous, and what is public is not their own.
  const signedIn = overlapOf(rules.directory.accountOf(person)?.window ?? ALWAYS, review.toCome) ?? review.toCome;

  const isLengthened = ({ granted, before, after, managers }: Holding): boolean => {
    const gained = without(now.whenAdmitted(after, signedIn), old.whenAdmitted(before, signedIn));
    if (gained.length === 0) return false;
    const managing = old.whenAdmitted(managers, signedIn).find((window) => isOpenAt(window, actor.time));
    return (
      old.whenAdmitted(granted).length > 0 ||
      (managing !== undefined && clipped(gained, fromNowOn(managing.until)).length > 0)
    );
  };
  const unscheduled = { old: withoutSchedules(base), now: withoutSchedules(head) };
  const holdings = [
    ...groupHoldings(review),
    ...pageHoldings(review, unscheduled),
    ...sectionHoldings(review, unscheduled),
    ...(await fileHoldings(review, unscheduled)),
  ];
  const seen = new Set<string>();
  for (const holding of holdings) {
    const key = [holding.granted, holding.before, holding.after, holding.managers]
      .map((guard) => review.numberOf(guard))
      .join();
    if (seen.has(key)) continue;
    seen.add(key);
    if (!isLengthened(holding)) continue;
    const file = review.changes.leadingTo(holding.file) ? holding.file : (review.changes.all[0]?.file ?? holding.file);
    const violation = siteAdminNeeded(base, actor, startOf(file), `lengthening one's own ${holding.name}`);
    review.violations.push({ ...violation, attempt: { kind: "own_access" }, secret: holding.isHidden });
    return;
  }
}

function groupHoldings({ rules, head }: ChangeReview): Holding[] {
  return head.wiki.rules.directory.groups.flatMap(({ name, at, owners }) => {
    const [members, managers] = [anyoneOf([`group:${name}`]), anyoneOf(rules.directory.group(name)?.owners ?? [])];
    // A group that is a page may be named after a hidden one.
    const shared = { file: at.file, isHidden: head.pageAt(at.file) !== undefined, managers };
    return [
      { ...shared, name: `membership of ${quote(name)}`, granted: members, before: members, after: members },
      { ...shared, name: `ownership of ${quote(name)}`, granted: managers, before: managers, after: anyoneOf(owners) },
    ];
  });
}

/** Each right on each page that was there before, and on new pages in each folder that has rules. */
function pageHoldings(review: ChangeReview, { old, now }: Unscheduled): Holding[] {
  const { base, head, changes } = review;
  const kept = head.wiki.pages.flatMap((page) => {
    const before = changes.predecessorOf(page);
    return before ? { label: page.name, file: page.file, from: before.name, to: page.name } : [];
  });
  const folders = [...new Set([base, head].flatMap(({ wiki }) => wiki.listing.acl))].map((file) => {
    const name = unwrittenPageIn(folderOf(file));
    return { label: `${folderOf(file)}/`, file, from: name, to: name };
  });
  return [...folders, ...kept].flatMap(({ label, file, from, to }) =>
    RIGHTS.map((right) => ({
      name: `\`${right}\` on ${quote(label)}`,
      file,
      isHidden: !review.can(review.page(from), "read"),
      granted: holders(old, from, right),
      before: anyOf([holders(old, from, right), holders(base.wiki.rules, from, right)]),
      after: anyOf([holders(now, to, right), holders(head.wiki.rules, to, right)]),
      managers: holders(old, from, RIGHT_FOR.rules),
    })),
  );
}

/** The text of a section that the change puts under another guard. */
function sectionHoldings(review: ChangeReview, { old, now }: Unscheduled): Holding[] {
  const { base, head, changes } = review;
  return head.wiki.pages.flatMap((page) => {
    const before = changes.leadingTo(page.file)?.edited && changes.predecessorOf(page);
    if (!before) return [];
    return guardChanges(review, passagesOf(base, before), passagesOf(head, page)).flatMap(({ from, to }) => {
      if (!from) return [];
      const granted = allOf([old.guard(before.name, "read"), from]);
      return {
        name: `access to a section of ${quote(page.name)}`,
        file: page.file,
        isHidden: !review.passes(granted),
        granted,
        before: granted,
        after: allOf([now.guard(page.name, "read"), to.within]),
        managers: holders(old, before.name, RIGHT_FOR.rules),
      };
    });
  });
}

/** Each attachment that was there before. A link from one more page can give it new readers. */
async function fileHoldings(review: ChangeReview, { old }: Unscheduled): Promise<Holding[]> {
  const { base, head, changes, rules } = review;
  if (head.wiki.listing.attachment.length === 0) return [];
  const scheduled = await base.linked();
  const unscheduled = old === rules ? scheduled : await linkWiki({ ...base.wiki, rules: old }, new Report());
  return [...(await head.linked()).attachments].flatMap(([file, after]) => {
    const from = changes.oldPath(file);
    if (from === null) return [];
    const granted = unscheduled.attachments.get(from) ?? NO_ONE;
    const before = anyOf([granted, scheduled.attachments.get(from) ?? NO_ONE]);
    const [name, managers] = [`access to ${quote(from)}`, old.onFile(from, RIGHT_FOR.rules)];
    return { name, file, isHidden: !review.passes(before), granted, before, after, managers };
  });
}

function holders(rules: Rules, page: PageName, right: Right): Guard {
  return effectiveGuard(right, (each) => rules.guard(page, each));
}
