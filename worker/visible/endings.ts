// When someone's access ends. It names only pages that they may read now, and depends on no other.

import { can } from "../../src/acl/can.js";
import { admits } from "../../src/acl/guard.js";
import type { Identity, Principal, Principals } from "../../src/acl/membership.js";
import type { Right } from "../../src/acl/rights.js";
import { timedParts } from "../../src/acl/timed.js";
import { firstAbove, groupBy } from "../../src/base/collections.js";
import { foldPath } from "../../src/base/paths.js";
import { END } from "../../src/base/time-window.js";
import type { RequestTarget } from "../../src/format/access-requests.js";
import { type PageEntry, packedPage } from "../../src/format/manifest.js";
import { perSite } from "../auth/per-site.js";
import type { Site } from "../site.js";
import { UNFILTERED } from "../unfiltered/contents.js";

const PAGES_NAMED = 10;
/** Dates on these are a page's schedule, or as good as one. They end nobody's own access. */
const AUDIENCES: readonly Principal[] = ["everyone", "signed-in", "anonymous", "trusted"];

/** `first` are the first few of the `count` pages. */
export type Loss = {
  readonly right: "read" | "write";
  readonly count: number;
  readonly first: readonly Pick<PageEntry, "name" | "title">[];
};

const endingEntries = perSite(({ manifest, time }) =>
  groupBy(
    manifest.principals
      .map(timedParts)
      .filter(({ who, window }) => time < window.until && window.until < END && !AUDIENCES.includes(who)),
    ({ who }) => who,
  ),
);

const pagesByPolicy = perSite((site) => {
  const { pages } = site[UNFILTERED].index.manifest;
  return groupBy(pages.entries(), ([, page]) => packedPage.policy(page));
});

/** Every moment to come at which an account, or an entry for a person or a group, ends. */
export function allEnds(site: Site): number[] {
  const windows = [...endingEntries(site).values(), site.users].flat().map(({ window }) => window);
  return windows.flatMap(({ until }) => (until < END ? until : []));
}

/** The moments at which an entry for them, or for one of their groups, ends. They may lose nothing by it. */
export function endsOfEntries(site: Site, person: Identity): number[] {
  const entries = [...principalsAt(site, person, site.time)].flatMap((who) => endingEntries(site).get(who) ?? []);
  return [...new Set(entries.map(({ window }) => window.until))].sort((a, b) => a - b);
}

/** What the entries that end at `moment` take from them. A page that they can no longer read is not listed again for `write`. */
export function lossesAt(site: Site, person: Identity, moment: number): Loss[] {
  const at = (time: number): Principals => principalsAt(site, person, time);
  const [now, before, after] = [at(site.time), at(moment - 1), at(moment)];
  const afterOwnEnds: Principals = {
    has(name) {
      const { who, window } = timedParts(name);
      return (AUDIENCES.includes(who) || window.from === moment ? before : after).has(name);
    },
  };
  const loses = (right: Right, policy: number): boolean =>
    holds(site, before, right, policy) && [after, afterOwnEnds].every((then) => !holds(site, then, right, policy));
  const readable = [...pagesByPolicy(site)].filter(([policy]) => holds(site, now, "read", policy));
  const rights = ["read", "write"] as const;
  const byRight = groupBy(readable, ([policy]) => rights.find((right) => loses(right, policy)));
  return rights.flatMap((right) => {
    const lists = byRight.get(right)?.map(([, pages]) => pages);
    if (!lists) return [];
    const numbers = lists.flatMap((pages) => pages.slice(0, PAGES_NAMED).map(([number]) => number));
    const first = numbers.sort((a, b) => a - b).slice(0, PAGES_NAMED);
    const count = lists.reduce((sum, { length }) => sum + length, 0);
    return { right, count, first: first.map((number) => site[UNFILTERED].index.pageAt(number)) };
  });
}

/** When they can first no longer read a page, or a whole folder, that they read now. Their account's own end does not count. */
export function endOfReading(site: Site, person: Identity, { kind, name }: RequestTarget): number {
  const { index } = site[UNFILTERED];
  const [key, { moments }] = [foldPath(name), index.manifest];
  const page = index.page(key);
  const readers = kind === "folder" ? index.readersOf(key) : page && index.guardOf(page.policy, "read");
  const isClosedAt = (time: number): boolean =>
    readers === undefined || !admits(index.guardAt(readers), principalsAt(site, person, time));
  return moments.slice(firstAbove(moments, site.time)).find(isClosedAt) ?? END;
}

function principalsAt(site: Site, person: Identity, time: number): ReadonlySet<Principal> {
  return site[UNFILTERED].index.membership.principalsOf(person, [], time);
}

function holds(site: Site, principals: Principals, right: Right, policy: number): boolean {
  const { index } = site[UNFILTERED];
  return can(right, (each) => admits(index.guardAt(index.guardOf(policy, each)), principals));
}
