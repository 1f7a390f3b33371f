import { type Audience, audiencesOf } from "../../src/acl/audiences.js";
import { principalsIn } from "../../src/acl/bounds.js";
import { effectiveRights } from "../../src/acl/can.js";
import type { Right } from "../../src/acl/rights.js";
import { UserDirectory } from "../../src/acl/user-directory.js";
import { unpackGroups } from "../../src/format/manifest.js";
import type { VisitorContext } from "../context.js";
import type { Site } from "../site.js";
import type { PageRules } from "./page-rules.js";

export type AccessRow = { readonly audience: Audience; readonly rights: readonly Right[] };

const populations = new WeakMap<Site, UserDirectory>();

export function populationOf(site: Site): UserDirectory {
  const population =
    populations.get(site) ??
    new UserDirectory(
      site.users.map(({ name, emails }) => ({ name, emails, logins: new Map(), disabled: false })),
      unpackGroups(site.manifest),
    );
  populations.set(site, population);
  return population;
}

/** The rows of the matrix that bear on this page. The world at large is told only what the rules themselves name. */
export function rowsOf({ site, viewer }: VisitorContext, { guards, sections, hiddenGroups }: PageRules): AccessRow[] {
  const population = populationOf(site);
  const own = (inner: PageRules["sections"]): PageRules["sections"] =>
    inner.flatMap((one) => [one, ...own(one.sections)]);
  const all = [...Object.values(guards), ...own(sections).map(({ guard }) => guard)];
  const named = new Set(all.flatMap((guard) => [...principalsIn(guard)]));
  const isSignedIn = viewer.principals.has("signed-in");
  const bearing = isSignedIn ? population.graph.below(named) : named;
  const isListed = ({ kind, name, trusted, facts: [fact] }: Audience): boolean => {
    if (trusted && !bearing.has("trusted")) return false;
    if (kind === "user") return isSignedIn || named.has(`user:${name}`);
    if (kind === "anonymous" || kind === "signed-in") return true;
    const principal = fact ?? `email:${name}`;
    return bearing.has(principal) && !hiddenGroups.has(principal);
  };
  return audiencesOf([population], all)
    .filter(isListed)
    .map((audience) => ({
      audience,
      rights: effectiveRights(guards, population.principalsWith(audience.person, audience.facts)),
    }));
}
