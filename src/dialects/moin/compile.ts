import { byDesign, leftOutOf, otherwise } from "../../acl/compose.js";
import { allOf, type Guard, type Origin, type Rule, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { memoize } from "../../base/collections.js";
import type { Modifier } from "./syntax.js";

export const MOIN_RIGHTS = ["read", "write", "delete", "revert", "admin"] as const;
export type MoinRight = (typeof MOIN_RIGHTS)[number];

export type MoinEntry = {
  readonly modifier: Modifier;
  /** Null matches nobody, but still counts as an entry. */
  readonly who: Principal | null;
  readonly rights: readonly string[];
  readonly origin: Origin;
};

export type MoinAcl = { readonly entries: readonly MoinEntry[]; readonly origin: Origin };

/** The site's settings: the ACLs that go before and after every page's, and which rights exist. */
export type MoinSite = {
  readonly before: MoinAcl;
  readonly after: MoinAcl;
  readonly valid: { readonly rights: readonly string[]; readonly origin: Origin };
};

/** The engine's rights that each action takes. */
const NEEDS: Readonly<Record<Right, readonly MoinRight[]>> = {
  read: ["read"],
  write: ["write"],
  create: ["write"],
  upload: ["write"],
  comment: ["write"],
  delete: ["delete"],
  rename: ["read", "write", "delete"],
  revert: ["revert"],
  history: ["read"],
  admin: ["admin"],
};

const NO_ANONYMOUS_DELETE: Rule = {
  who: "anonymous",
  allow: false,
  origin: byDesign("the anonymous visitor never deletes"),
};

/** The guard of each right, for the pages on which `acl` is in force. */
export function compileMoin(site: MoinSite, acl: MoinAcl): (right: Right) => Guard {
  const own = memoize((right: MoinRight) => compileRight(site, acl, right));
  return memoize((right) => allOf(NEEDS[right].map(own)));
}

function compileRight({ before, after, valid }: MoinSite, acl: MoinAcl, right: MoinRight): Guard {
  if (!valid.rights.includes(right)) return ruleSet([otherwise(false, valid.origin)]);
  const rules = [...before.entries, ...acl.entries, ...after.entries].flatMap(
    ({ modifier, who, rights, origin }): Rule[] => {
      const listed = rights.includes(right);
      if (who === null || (modifier !== "" && !listed)) return [];
      return [{ who, allow: listed && modifier !== "-", origin }];
    },
  );
  return ruleSet([...(right === "delete" ? [NO_ANONYMOUS_DELETE] : []), ...rules, leftOutOf(acl.origin)]);
}
