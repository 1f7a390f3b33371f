import { principalsIn } from "../acl/bounds.js";
import { withFirst } from "../acl/compose.js";
import { allOf, type Guard, not, type Rule, ruleSet } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import type { Principal } from "../acl/membership.js";
import type { Right } from "../acl/rights.js";
import { memoize } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { FilePath, PageName, PathKey } from "../base/paths.js";
import { foldPath } from "../base/paths.js";
import { formatMoment } from "../base/time.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { Page } from "../model/page.js";
import type { Rules } from "../model/rules.js";
import type { Settings } from "../model/settings.js";
import type { GuardedPassage } from "./sections.js";
import { ShareScopes } from "./share-scope.js";
import { reportIdleShare, type Share, sharesInForce } from "./shares.js";

/** `landing` is the page that a link leads to, and is null for a token or a folder. */
export type LiveShare = Share & { readonly landing: PageName | null };

/** The parts of a wiki that share links change. */
export type Sharing = {
  readonly rules: Rules;
  readonly passages: ReadonlyMap<Page, GuardedPassage>;
  /** The links and tokens that open something, expired or not. */
  readonly shares: readonly LiveShare[];
};

type Link = { readonly rule: Rule; readonly readers: Guard };

/** Makes each share link one more `read` rule on the pages that it opens, and on the places of their attachments. */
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
    if (share.kind === "token") return [{ ...share, landing: null }];
    const scope = scopes.of(share);
    if (typeof scope === "string") {
      reportIdleShare(share, scope, report);
      return [];
    }
    const text = `the share link ${share.id}, until ${formatMoment(share.expires)}`;
    const rule: Rule = { who: `share:${share.id}`, allow: true, origin: { at: share.at, text } };
    links.push({ rule, readers: scope.readers });
    for (const { name } of scope.opened) byPage.set(foldPath(name), [...(byPage.get(foldPath(name)) ?? []), rule]);
    return [{ ...share, landing: share.kind === "folder" ? null : required(scope.opened[0], "a shared page").name }];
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
  const filePlace = (path: FilePath): Guard => {
    const place = rules.filePlace(path);
    if (mountOf(mounts, path)) return place;
    const passes = memoize((readers: Guard) => !rules.directory.findVisitor(allOf([readers, not(place)])));
    const first = passing.get(table.add(place)) ?? links.flatMap(({ rule, readers }) => (passes(readers) ? rule : []));
    passing.set(table.add(place), first);
    return withFirst(first, place);
  };
  const { directory, admins, delegations, strays } = rules;
  return {
    directory,
    admins,
    delegations,
    strays,
    guard,
    filePlace,
    onFile: rules.onFile.bind(rules),
    resolve: rules.resolve.bind(rules),
    ownerOf: rules.ownerOf.bind(rules),
  };
}

/** The guard of a file's place, for a passage with these `readers`: without the links that do not open the passage. */
export function placeFrom(readers: Guard, place: Guard): Guard {
  const own = linksIn(readers);
  const others = linksIn(place).filter((link) => !own.includes(link));
  return others.length === 0 ? place : withoutRulesFor(new Set(others), place);
}

const namedLinks = new WeakMap<Guard, Principal[]>();

function linksIn(guard: Guard): Principal[] {
  const found = namedLinks.get(guard) ?? [...principalsIn(guard)].filter((who) => who.startsWith("share:"));
  namedLinks.set(guard, found);
  return found;
}

function withoutRulesFor(dropped: ReadonlySet<Principal>, guard: Guard): Guard {
  if (guard.kind === "rules") return ruleSet(guard.rules.filter(({ who }) => !dropped.has(who)));
  if (guard.kind === "not") return not(withoutRulesFor(dropped, guard.of));
  return { kind: guard.kind, of: guard.of.map((part) => withoutRulesFor(dropped, part)) };
}
