import { byDesign, leftOutOf, otherwise } from "../../acl/compose.js";
import { type Guard, type Origin, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";

export const WACKO_RIGHTS = ["read", "write", "comment", "create", "upload"] as const;
export type WackoRight = (typeof WACKO_RIGHTS)[number];

/** The list that decides each action. Null is for the owner and `Admins` alone. */
export const LIST_OF: Readonly<Record<Right, WackoRight | null>> = {
  read: "read",
  write: "write",
  create: "create",
  upload: "upload",
  comment: "comment",
  delete: null,
  rename: null,
  revert: "write",
  history: "read",
  admin: null,
};

export type WackoItem = { readonly who: Principal | "*" | "$"; readonly negated: boolean; readonly origin: Origin };

export type WackoList = { readonly items: readonly WackoItem[]; readonly origin: Origin };

export const OWNER_ONLY: WackoList = { items: [], origin: byDesign("only the page's owner and Admins may do this") };

/** Leaves out the page's owner, whose rule the caller puts first. */
export function compileWacko(admins: readonly Rule[], { items, origin }: WackoList): Guard {
  const star = items.find(({ who }) => who === "*");
  const dollar = items.find(({ who }) => who === "$");
  const named = items.flatMap(({ who, negated, origin }): Rule[] =>
    who === "*" || who === "$" ? [] : [{ who, allow: !negated, origin }],
  );
  const signs = [star, dollar].filter((sign) => sign !== undefined);
  const sign = signs.find(({ negated }) => negated) ?? signs[0];
  return ruleSet([
    ...admins,
    // Ahead of the names, since a group may hold `everyone`.
    star ? { who: "anonymous", allow: !star.negated, origin: star.origin } : leftOutOf(origin, "anonymous"),
    ...named.filter(({ allow }) => !allow),
    ...named.filter(({ allow }) => allow),
    sign ? otherwise(!sign.negated, sign.origin) : leftOutOf(origin),
  ]);
}
