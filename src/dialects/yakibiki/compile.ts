import { byDesign, leftOutOf, otherwise, withFirst } from "../../acl/compose.js";
import { type Guard, type Origin, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { memoize } from "../../base/collections.js";

/** From lowest to highest. */
export const LEVELS = ["none", "read", "edit"] as const;
export const POLICIES = ["positive", "negative"] as const;
export const ROLES = ["system", "acl", "group", "new"] as const;

export type Level = (typeof LEVELS)[number];
export type YakibikiRole = (typeof ROLES)[number];

/** `guest` is `anonymous` here, and `logged-in` is `signed-in`. */
export type YakibikiEntry = { readonly who: Principal; readonly level: Level; readonly origin: Origin };

export type YakibikiAcl = {
  readonly policy: (typeof POLICIES)[number];
  readonly entries: readonly YakibikiEntry[];
  readonly origin: Origin;
};

/** For each role, a rule that allows each user who has it. */
export type Roles = Readonly<Record<YakibikiRole, readonly Rule[]>>;

const NO_GUEST_COMMENTS: Rule = { who: "anonymous", allow: false, origin: byDesign("guests never comment") };

/** The guard of each right under one ACL. The caller puts the owner's rule first, except for `create`. */
export function compileYakibiki(roles: Roles, acl: YakibikiAcl): (right: Right) => Guard {
  const only = (rules: readonly Rule[], text: string): Guard => ruleSet([...rules, otherwise(false, byDesign(text))]);
  const read = withFirst(roles.system, compileLevel(acl, "read"));
  const edit = withFirst(roles.system, compileLevel(acl, "edit"));
  const manage = only(roles.system, "only the page's owner and the system role may do this");
  return memoize((right) => {
    if (right === "read" || right === "history") return read;
    if (right === "write" || right === "upload") return edit;
    if (right === "comment") return withFirst([NO_GUEST_COMMENTS], read);
    return right === "create" ? only([...roles.system, ...roles.new], "creating takes the role new or system") : manage;
  });
}

/** Among the entries of one rank, those that the policy favours go first, and so win a conflict. */
function compileLevel({ policy, entries, origin }: YakibikiAcl, needed: Level): Guard {
  const rules = entries.map(
    ({ who, level, origin }): Rule => ({ who, allow: LEVELS.indexOf(level) >= LEVELS.indexOf(needed), origin }),
  );
  const favoured = policy === "positive";
  const ranked = [
    ...rules.filter(({ allow }) => allow === favoured),
    ...rules.filter(({ allow }) => allow !== favoured),
  ];
  return ruleSet([
    ...ranked.filter(({ who }) => who === "anonymous"),
    // Ahead of the names, since a group may hold `everyone`.
    leftOutOf(origin, "anonymous"),
    ...ranked.filter(({ who }) => who !== "anonymous" && who !== "signed-in"),
    ...ranked.filter(({ who }) => who === "signed-in"),
    leftOutOf(origin),
  ]);
}
