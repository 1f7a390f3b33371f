// What the access page shows to someone who may administer a page.

import { type Audience, audiencesOf } from "../../src/acl/audiences.js";
import { principalsIn } from "../../src/acl/bounds.js";
import { effectiveRights } from "../../src/acl/can.js";
import { decidingClaims } from "../../src/acl/claim-caveat.js";
import { Explainer, spell } from "../../src/acl/explain.js";
import type { Guard } from "../../src/acl/guard.js";
import type { Principal } from "../../src/acl/membership.js";
import { RIGHTS, type Right } from "../../src/acl/rights.js";
import { groupAt } from "../../src/acl/timed.js";
import { Timeline, timedIndexOf } from "../../src/acl/timeline.js";
import { type Account, partsOf, UserDirectory, withFacts } from "../../src/acl/user-directory.js";
import { type SectionRules, type Verdict, verdictOf } from "../../src/acl/verdict.js";
import { groupBy } from "../../src/base/collections.js";
import { ALWAYS, fromNowOn, intervalsOf, joined } from "../../src/base/time-window.js";
import type { LinkEntry } from "../../src/format/auth-manifest.js";
import { unpackGroups } from "../../src/format/manifest.js";
import { windowsWording } from "../../src/format/when-text.js";
import type { Site } from "../site.js";
import { type VisibleRules, visibleRules } from "./page-rules.js";
import type { Scope } from "./scope.js";

export type AccessRow = {
  readonly audience: Audience;
  readonly rights: readonly Right[];
  /** For a share link, its maker, note and expiry. A visitor who is signed out is not told. */
  readonly link?: Pick<LinkEntry, "by" | "note" | "expires">;
};

export type PageAccess = {
  readonly rows: readonly AccessRow[];
  /** Those of a row's rights that start or end at some time to come, with the words for that. */
  datesOf(audience: Audience): { readonly rights: readonly Right[]; readonly when: string }[];
  explain(audience: Audience, right: Right): Verdict;
  /** The providers' claims, any one of which would turn that answer round. */
  unlessClaims(audience: Audience, right: Right): string[];
  /** How to write a principal from a verdict. A group that is named after a hidden page goes unnamed. */
  nameOf(principal: Principal): string;
};

const directories = new WeakMap<Site, UserDirectory>();
const timedDirectories = new WeakMap<Site, UserDirectory>();

export async function readAccess(scope: Scope, pageNumber: number): Promise<PageAccess> {
  const { site, viewer } = scope;
  const rules = await visibleRules(scope, pageNumber);
  const directory = presentDirectoryOf(site);
  const isSignedIn = viewer.principals.has("signed-in");
  const linkOf = ({ kind, name }: Audience): LinkEntry | undefined =>
    kind === "share" && isSignedIn ? site.manifest.auth.links.find(({ id }) => id === name) : undefined;
  return {
    rows: rowsOf(rules, directory, isSignedIn).map((row) => ({ ...row, link: linkOf(row.audience) })),
    datesOf: scope.index.manifest.moments.length > 0 ? datesUnder(site, rules) : () => [],
    unlessClaims: (audience, right) =>
      isSignedIn
        ? decidingClaims(directory, audience, rules.guards, right, site.time).map((claim) => partsOf(claim).name)
        : [],
    explain({ person, facts }, right) {
      const explainer = new Explainer(directory.graph, withFacts(directory.ownPrincipals(person), facts), site.time);
      return verdictOf(explainer, rules.guards, right, rules.sections);
    },
    nameOf: (principal) => (rules.hiddenGroups.has(principal) ? site.say("access_hidden_group") : spell(principal)),
  };
}

function datesUnder(site: Site, { timedGuards, timezone }: VisibleRules): PageAccess["datesOf"] {
  const directory = timedDirectories.get(site) ?? new UserDirectory(accountsOf(site), unpackGroups(site.manifest));
  timedDirectories.set(site, directory);
  const timed = timedIndexOf(Object.values(timedGuards));
  const wordingOf = windowsWording({ say: site.say, language: site.settings.language, timezone }, site.time);
  return ({ person, facts }) => {
    const timeline = new Timeline(directory, person, facts);
    const intervals = intervalsOf(timeline.windowsUnder(timed), fromNowOn(site.time));
    if (intervals.length === 1) return [];
    const held = intervals.map((window) => ({
      window,
      rights: effectiveRights(timedGuards, timeline.at(window.from)),
    }));
    const whenHeld = (right: Right): string =>
      wordingOf(joined(held.filter(({ rights }) => rights.includes(right)).map(({ window }) => window)));
    return [...groupBy(RIGHTS, whenHeld)].flatMap(([when, rights]) => (when === "" ? [] : { rights, when }));
  };
}

function accountsOf({ users }: Site): Account[] {
  return users.map(({ name, emails, logins, window }) => ({
    name,
    emails,
    logins: new Map(logins),
    disabled: false,
    window,
  }));
}

/** As the users and groups would be written for the present, with no dates. */
function presentDirectoryOf(site: Site): UserDirectory {
  const directory =
    directories.get(site) ??
    new UserDirectory(
      accountsOf(site).map((account) => ({ ...account, window: ALWAYS })),
      unpackGroups(site.manifest).map((group) => groupAt(group, site.time)),
    );
  directories.set(site, directory);
  return directory;
}

/** The rows of the matrix that bear on this page. A signed-out visitor gets only those that the rules themselves name. */
function rowsOf(rules: VisibleRules, directory: UserDirectory, isSignedIn: boolean): AccessRow[] {
  const guardsIn = (sections: readonly SectionRules[]): Guard[] =>
    sections.flatMap((section) => [section.guard, ...guardsIn(section.sections)]);
  const guards = [...Object.values(rules.guards), ...guardsIn(rules.sections)];
  const named = new Set(guards.flatMap((guard) => [...principalsIn(guard)]));
  const relevant = isSignedIn ? directory.graph.below(named) : named;
  const isListed = ({ kind, name, trusted, facts: [fact] }: Audience): boolean => {
    if (trusted && !relevant.has("trusted")) return false;
    if (kind === "user") return isSignedIn || named.has(`user:${name}`);
    if (kind === "anonymous" || kind === "signed-in") return true;
    const principal = fact ?? `email:${name}`;
    return relevant.has(principal) && !rules.hiddenGroups.has(principal);
  };
  return audiencesOf([directory], guards)
    .filter(isListed)
    .map((audience) => ({
      audience,
      rights: effectiveRights(rules.guards, directory.principalsWith(audience.person, audience.facts)),
    }));
}
