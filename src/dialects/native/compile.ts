import { leftOutOf } from "../../acl/compose.js";
import type { Origin, Rule } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { type Right, WRITE_RIGHTS } from "../../acl/rights.js";
import { byInterval, during } from "../../acl/timed.js";
import { ALWAYS, isAlways, joined, type TimeWindow } from "../../base/time-window.js";

/** One name in a list. */
export type Term = {
  readonly who: Principal | "owner" | "inherit";
  readonly window: TimeWindow;
  readonly origin: Origin;
};

/** One right's list in one ACL. `nobody` is a list with no terms. */
export type Declaration = { readonly terms: readonly Term[]; readonly origin: Origin };

export type Acl = {
  readonly allow: Readonly<Partial<Record<Right, Declaration>>>;
  readonly deny: Readonly<Partial<Record<Right, Declaration>>>;
};

export type AclSubject = {
  /** Every ACL that applies to the page, nearest first. */
  readonly levels: readonly Acl[];
  readonly owner: Principal | null;
};

export function builtIn(text: string, ...who: Term["who"][]): Declaration {
  const origin = { at: null, text };
  return { terms: who.map((each) => ({ who: each, window: ALWAYS, origin })), origin };
}

const DEFAULTS: Acl = {
  allow: {
    read: builtIn("by default, read: signed-in", "signed-in"),
    write: builtIn("by default, write: owner", "owner"),
    admin: builtIn("by default, admin: nobody"),
  },
  deny: {},
};

/** Admins first, then the denies of every level, then the nearest declaration. */
export function compileNative({ levels, owner }: AclSubject, right: Right, admins: readonly Rule[]): Rule[] {
  const toRules = (terms: readonly Term[], allow: boolean): Rule[] =>
    terms.flatMap(({ who, window, origin }) => {
      const principal = who === "owner" ? owner : who;
      return principal === null || principal === "inherit" ? [] : during(window, [{ who: principal, allow, origin }]);
    });

  const denied = levels.flatMap(({ deny }) => [
    ...(deny[right]?.terms ?? []),
    ...((followsWrite(right) && deny.write?.terms) || []),
  ]);
  const inForce = declarationsInForce(levels, right);
  return [
    ...admins,
    ...toRules(denied, false),
    ...inForce.flatMap(({ terms }) => toRules(terms, true)),
    leftOutOf(inForce[0]?.origin),
  ];
}

/** The nearest list for a right, and those that it inherits. */
export function declarationsInForce(levels: readonly Acl[], right: Right): Declaration[] {
  const declarations = [...levels, DEFAULTS].flatMap(
    ({ allow }) => allow[right] ?? (followsWrite(right) ? allow.write : undefined) ?? [],
  );
  return declarations.slice(0, declarations.findIndex((each) => !inherits(each)) + 1);
}

export function followsWrite(right: Right): boolean {
  return (WRITE_RIGHTS as readonly Right[]).includes(right);
}

function inherits({ terms }: Declaration): boolean {
  return terms.some(({ who }) => who === "inherit");
}

const UNRESTRICTED = builtIn("no folder or glob restricts this file", "everyone");

/** A file's readers must pass every `read` deny, and the nearest `read` list unless only the site has one. */
export function compileFilePlace(
  nearer: readonly Acl[],
  site: Acl,
  admins: readonly Rule[],
  owner: Principal | null = null,
): Rule[] {
  const lists = nearer.flatMap(({ allow }) => allow.read ?? []);
  const restrictedIn = lists.flatMap((list) =>
    inherits(list) ? list.terms.flatMap(({ who, window }) => (who === "inherit" ? [] : window)) : ALWAYS,
  );
  const under = (outermost: Acl): Rule[] => compileNative({ levels: [...nearer, outermost], owner }, "read", admins);
  if (restrictedIn.some(isAlways)) return under(site);
  return [
    ...byInterval(joined(restrictedIn), () => under(site)),
    ...under({ allow: { read: UNRESTRICTED }, deny: site.deny }),
  ];
}
