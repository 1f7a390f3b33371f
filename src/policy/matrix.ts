import { type Audience, audiencesOf } from "../acl/audiences.js";
import { effectiveRights } from "../acl/can.js";
import type { Right } from "../acl/rights.js";
import { groupAt, guardAt } from "../acl/timed.js";
import { UserDirectory } from "../acl/user-directory.js";
import { memoize } from "../base/collections.js";
import type { WikiModel } from "../wiki/wiki.js";
import { type AccessTarget, guardsOf, pageTargets } from "./targets.js";

/** Who may do what at one time. Cells are worked out when asked for, since a large wiki has a hundred million. */
export type Matrix = {
  readonly audiences: readonly Audience[];
  readonly targets: readonly AccessTarget[];
  /** Their effective rights: none without `read`. The audience may come from another revision. */
  rights(audience: Audience, target: Pick<AccessTarget, "guards">): readonly Right[];
};

export function matrixOf(
  wiki: WikiModel,
  targets: readonly AccessTarget[] = pageTargets(wiki),
  time = Date.now(),
): Matrix {
  const { directory } = wiki.rules;
  const present = new UserDirectory(
    directory.users,
    directory.groups.map((group) => groupAt(group, time)),
  );
  const guards = Array.from(new Set(guardsOf(targets)), (guard) => guardAt(guard, time));
  return { audiences: audiencesOf([present], guards), targets, rights: rightsIn(directory, time) };
}

function rightsIn(directory: UserDirectory, time = Date.now()): Matrix["rights"] {
  const principalsOf = memoize(({ person, facts }: Audience) => directory.principalsWith(person, facts, time));
  return (audience, { guards }) => effectiveRights(guards, principalsOf(audience));
}
