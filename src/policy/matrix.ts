import { type Audience, audiencesOf } from "../acl/audiences.js";
import { effectiveRights } from "../acl/can.js";
import type { Right } from "../acl/rights.js";
import type { UserDirectory } from "../acl/user-directory.js";
import { memoize } from "../base/collections.js";
import type { WikiModel } from "../wiki/wiki.js";
import { type AccessTarget, guardsOf, pageTargets } from "./targets.js";

/** Who may do what. Cells are worked out when asked for, since a large wiki has a hundred million. */
export type Matrix = {
  readonly audiences: readonly Audience[];
  readonly targets: readonly AccessTarget[];
  /** Their effective rights: none without `read`. The audience may come from another revision. */
  rights(audience: Audience, target: Pick<AccessTarget, "guards">): readonly Right[];
};

export function matrixOf(wiki: WikiModel, targets: readonly AccessTarget[] = pageTargets(wiki)): Matrix {
  const { directory } = wiki.rules;
  return { audiences: audiencesOf([directory], guardsOf(targets)), targets, rights: rightsIn(directory) };
}

export function rightsIn(directory: UserDirectory): Matrix["rights"] {
  const principalsOf = memoize(({ person, facts }: Audience) => directory.principalsWith(person, facts));
  return (audience, { guards }) => effectiveRights(guards, principalsOf(audience));
}
