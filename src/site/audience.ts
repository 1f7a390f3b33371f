// Compares a page's readers with the site's own rule. It asks about the names in the two, and never about who is in a
// group, so that no label changes with something that its visitor may not read.

import { GroupGraph, principalsIn } from "../acl/bounds.js";
import { admits, type Guard, not, type Rule, ruleSet } from "../acl/guard.js";
import { type Group, ownPrincipalsOf, type Principal } from "../acl/membership.js";
import { PrincipalsAt, untimed, windowsIn } from "../acl/timed.js";
import { groupBy, memoize } from "../base/collections.js";
import { intervalsOf, isAlways, joined, type TimeWindow, without } from "../base/time-window.js";

/** When each statement is true of a page. */
export type Audience = {
  /** Anyone may read it, which the site's own rule does not allow. */
  readonly isPublic: readonly TimeWindow[];
  /** It is not public, and it refuses someone whom the site's own rule admits. */
  readonly isNarrower: readonly TimeWindow[];
  /** The groups that its rules name, and that are enough to read it. */
  readonly groups: readonly { readonly group: Principal; readonly windows: readonly TimeWindow[] }[];
};

export const ANONYMOUS = ownPrincipalsOf(null);
export const SIGNED_IN = ownPrincipalsOf({ name: null, emails: [], trusted: false });

/** `nesting` holds the groups by which a page for `all` is known to be no narrower than a site for `staff`. */
export function audiencesUnder(
  siteRule: Guard,
  admins: readonly Rule[],
  nesting: readonly Group[],
): (readers: Guard) => Audience {
  const graph = new GroupGraph(nesting);
  const adminOrigins = new Set(admins.map(({ origin }) => origin));
  const inSiteRule = principalsIn(siteRule);
  const whenSiteAdmits = whenAdmitting(siteRule);
  const visitors = [
    ANONYMOUS,
    SIGNED_IN,
    ...[...inSiteRule].filter(isName).map((who) => [...SIGNED_IN, ...(isGroup(who) ? graph.above([who]).all : [who])]),
  ];
  const usual = visitors.map((held) => ({ held, windows: whenSiteAdmits(held) })).filter(({ windows }) => windows[0]);
  // One of them stands for all, since trying each with each deny would be quadratic. A deny most likely precedes the last.
  const typical = usual.findLast(({ windows }) => windows.some(isAlways)) ?? usual.at(-1);

  return memoize((readers) => {
    const whenAdmits = whenAdmitting(readers);
    const rules = rulesIn(readers).filter(({ origin }) => !origin || !adminOrigins.has(origin));
    const named = (allow: boolean): Principal[] => [
      ...new Set(rules.flatMap((rule) => (rule.allow === allow ? untimed(rule.who) : [])).filter(isName)),
    ];
    // Anyone who is denied may also be one of those whom the site admits.
    const denied = named(false)
      .filter((who) => !inSiteRule.has(who))
      .flatMap((who) => (typical ? { ...typical, held: [...typical.held, who] } : []));
    const refusing: TimeWindow[] = [];
    for (const { held, windows } of [...denied, ...usual]) {
      const refused = without(windows, whenAdmits(held));
      refusing.push(...refused);
      // A short rule under a long site rule soon leaves someone out, and then the others need no trying.
      if (refused.some(isAlways)) break;
    }
    const open = whenAdmits(ANONYMOUS);
    return {
      isPublic: without(open, whenSiteAdmits(ANONYMOUS)),
      isNarrower: without(joined(refusing), open),
      groups: named(true)
        .filter(isGroup)
        .map((group) => ({ group, windows: whenAdmits([...SIGNED_IN, group]) })),
    };
  });
}

function isName(who: Principal): boolean {
  return who.includes(":");
}

function isGroup(who: Principal): boolean {
  return who.startsWith("group:");
}

function rulesIn(guard: Guard): readonly Rule[] {
  if (guard.kind === "rules") return guard.rules;
  return guard.kind === "not" ? rulesIn(guard.of) : guard.of.flatMap(rulesIn);
}

/** When a guard admits a visitor who always has just these principals. */
export function whenAdmitting(guard: Guard): (held: readonly Principal[]) => TimeWindow[] {
  const partFor = partsAbout(guard);
  return (held) => {
    const part = partFor(held);
    return joined(intervalsOf(windowsIn([part])).filter(({ from }) => admits(part, new PrincipalsAt(from, held))));
  };
}

/** The guard with only the rules that name one of `held`, found without reading the others. */
function partsAbout(guard: Guard): (held: readonly Principal[]) => Guard {
  if (guard.kind === "not") {
    const inner = partsAbout(guard.of);
    return (held) => not(inner(held));
  }
  if (guard.kind !== "rules") {
    const parts = guard.of.map(partsAbout);
    return (held) => ({ kind: guard.kind, of: parts.map((part) => part(held)) });
  }
  const byName = groupBy(guard.rules.entries(), ([, { who }]) => untimed(who));
  return (held) =>
    ruleSet(
      held
        .flatMap((who) => byName.get(who) ?? [])
        .sort(([a], [b]) => a - b)
        .map(([, rule]) => rule),
    );
}
