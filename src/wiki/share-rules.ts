import { withFirst } from "../acl/compose.js";
import { allOf, type Guard, not, type Rule, ruleSet } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import type { Principal } from "../acl/membership.js";
import type { Right } from "../acl/rights.js";
import { byInterval, type TimedParts, timedIn, untimed } from "../acl/timed.js";
import { groupBy, memoize } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { FilePath, PageName, PathKey } from "../base/paths.js";
import { foldPath } from "../base/paths.js";
import { formatMoment } from "../base/time.js";
import { clipped, joined, type TimeWindow } from "../base/time-window.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { Page } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import type { Settings } from "../model/settings.js";
import type { GuardedPassage } from "./sections.js";
import { ShareScopes } from "./share-scope.js";
import { lifetimeOf, reportIdleShare, type Share, sharesInForce } from "./shares.js";

export type LiveShare = Share & {
  /** The page that a link leads to. Null for a token or a folder. */
  readonly landing: PageName | null;
  /** When it opens something. */
  readonly windows: readonly TimeWindow[];
};

/** The parts of a wiki that share links change. */
export type Sharing = {
  readonly rules: Rules;
  readonly passages: ReadonlyMap<Page, GuardedPassage>;
  /** The links and tokens that open something, expired or not. */
  readonly shares: readonly LiveShare[];
};

type Link = { readonly rule: Rule; readonly readers: Guard; readonly windows: readonly TimeWindow[] };

/** Makes each share link one more timed `read` rule on the pages that it opens, and on the places of their attachments. */
export function applyShares(
  written: readonly Share[],
  rules: Rules,
  passages: ReadonlyMap<Page, GuardedPassage>,
  { mounts }: Settings,
  report: Report,
): Sharing {
  // After an error the rules mean nothing, and may not even be evaluable.
  if (written.length === 0 || report.failed) return { rules, passages, shares: [] };
  const scopes = new ShareScopes(rules, [...passages.keys()], mounts);
  const links: Link[] = [];
  const byPage = new Map<PathKey, Rule[]>();
  const shares = sharesInForce(written, rules.directory, report).flatMap((share): LiveShare[] => {
    const lifetime = lifetimeOf(share, rules.directory);
    if (!lifetime) {
      reportIdleShare(share, "it expires before its user's `from`", report);
      return [];
    }
    if (share.kind === "token") return [{ ...share, landing: null, windows: [lifetime] }];
    const scope = scopes.of(share);
    if (typeof scope === "string") {
      reportIdleShare(share, scope, report);
      return [];
    }
    const text = `the share link ${share.id}, until ${formatMoment(share.expires)}`;
    const rule: Rule = { who: `share:${share.id}`, allow: true, origin: { at: share.at, text } };
    const whenOpen = (page: Page): TimeWindow[] => clipped(scope.whenOpen(page), lifetime);
    for (const page of scope.opened) {
      const key = foldPath(page.name);
      byPage.set(key, [...(byPage.get(key) ?? []), ...byInterval(whenOpen(page), () => [rule])]);
    }
    const windows = joined(scope.opened.flatMap(whenOpen));
    links.push({ rule, readers: scope.readers, windows });
    const landing = share.kind === "folder" ? null : required(scope.opened[0], "a shared page").name;
    return [{ ...share, landing, windows }];
  });
  const guarded = Array.from(passages, ([page, passage]): [Page, GuardedPassage] => [
    page,
    passage.sections.length > 0 && byPage.has(foldPath(page.name))
      ? closeSections(passage, rules.guard(page.name, "read"))
      : passage,
  ]);
  return { rules: withLinks(rules, byPage, links, mounts), passages: new Map(guarded), shares };
}

/** A link opens no section, even to someone whom the section names. */
function closeSections(passage: GuardedPassage, readers: Guard): GuardedPassage {
  return { ...passage, sections: passage.sections.map((each) => ({ ...each, guard: allOf([each.guard, readers]) })) };
}

function withLinks(
  rules: Rules,
  byPage: ReadonlyMap<PathKey, readonly Rule[]>,
  links: readonly Link[],
  mounts: readonly Mount[],
): Rules {
  const variantsOf = memoize((_guard: Guard) => new Map<string, Guard>());
  const guard = (page: PageName, right: Right): Guard => {
    const own = rules.guard(page, right);
    const first = right === "read" ? byPage.get(foldPath(page)) : undefined;
    if (!first) return own;
    const key = first.map(({ who }) => who).join();
    const shared = variantsOf(own).get(key) ?? withFirst(first, own);
    variantsOf(own).set(key, shared);
    return shared;
  };

  // A link passes a file's place only if every reader of the shared page does, so it never opens more than they see.
  const table = new GuardTable();
  const passing = new Map<number, Rule[]>();
  const withLinksPassing = (path: FilePath, place: Guard): Guard => {
    if (mountOf(mounts, path)) return place;
    const whenPassed = memoize((readers: Guard) => rules.directory.whenNobodyPasses(allOf([readers, not(place)])));
    const rulesOf = ({ rule, readers, windows }: Link): Rule[] =>
      byInterval(
        windows.flatMap((window) => clipped(whenPassed(readers), window)),
        () => [rule],
      );
    const first = passing.get(table.add(place)) ?? links.flatMap(rulesOf);
    passing.set(table.add(place), first);
    return withFirst(first, place);
  };
  const { directory, admins, timedEntries, delegations } = rules;
  return {
    directory,
    admins,
    timedEntries,
    delegations,
    isPrincipal: (word) => rules.isPrincipal(word),
    guard,
    filePlace: (path) => withLinksPassing(path, rules.filePlace(path)),
    filePlaceFrom: (path, page) => withLinksPassing(path, rules.filePlaceFrom(path, page)),
    listInForce: rules.listInForce.bind(rules),
    onFile: rules.onFile.bind(rules),
    resolve: rules.resolve.bind(rules),
    ownerOf: rules.ownerOf.bind(rules),
  };
}

/** The guard of a file's place, for a passage with these `readers`: each link counts only while it opens the passage. */
export function placeFrom(readers: Guard, place: Guard): Guard {
  return linksIn(place).size === 0 ? place : withOnly(linksIn(readers), place);
}

/** Those of a page's readers who need no link. Null if no link opens the page. */
export function readersWithoutLinks(readers: Guard): Guard | null {
  return linksIn(readers).size === 0 ? null : withOnly(new Map(), readers);
}

/** Every link expires, and so is a timed principal. */
type LinkWindows = ReadonlyMap<Principal, readonly TimedParts[]>;

const namedLinks = new WeakMap<Guard, LinkWindows>();

function linksIn(guard: Guard): LinkWindows {
  const found =
    namedLinks.get(guard) ??
    groupBy(
      timedIn([guard]).filter(({ who }) => isLink(who)),
      ({ who }) => who,
    );
  namedLinks.set(guard, found);
  return found;
}

export function isLink(who: Principal): boolean {
  return untimed(who).startsWith("share:");
}

function withOnly(links: LinkWindows, guard: Guard): Guard {
  if (guard.kind === "not") return not(withOnly(links, guard.of));
  if (guard.kind !== "rules") return { kind: guard.kind, of: guard.of.map((part) => withOnly(links, part)) };
  const windowsOf = ({ who }: Rule): TimeWindow[] => (links.get(untimed(who)) ?? []).map(({ window }) => window);
  return ruleSet(guard.rules.flatMap((rule) => (isLink(rule.who) ? byInterval(windowsOf(rule), () => [rule]) : rule)));
}
