import type { Place } from "../base/diagnostic.js";
import type { Principal, Principals } from "./membership.js";

/** Where a rule came from. `at` is null for a built-in default. */
export type Origin = { readonly at: Place | null; readonly text: string };

export const NO_ORIGIN: Origin = { at: null, text: "" };

/** Rules decoded from the manifest have no origin. */
export type Rule = {
  readonly who: Principal;
  readonly allow: boolean;
  readonly origin?: Origin;
  /** An implied last rule, written in no file: it refuses everyone whom the list at `origin` does not name. */
  readonly leftOut?: true;
};

/** Who gets in: one rule set, or and/or/not over rule sets. Every dialect compiles to this. */
export type Guard =
  | { readonly kind: "rules"; readonly rules: readonly Rule[] }
  | { readonly kind: "all" | "any"; readonly of: readonly Guard[] }
  | { readonly kind: "not"; readonly of: Guard };

/** `rule` is null when none matched, and then access is always refused. */
export type Decision = { allowed: boolean; rule: Rule } | { allowed: false; rule: null };

/** The first rule that names one of the visitor's principals decides. */
export function decide(rules: readonly Rule[], principals: Principals): Decision {
  const rule = rules.find(({ who }) => principals.has(who));
  return rule ? { allowed: rule.allow, rule } : { allowed: false, rule: null };
}

export function admits(guard: Guard, principals: Principals): boolean {
  switch (guard.kind) {
    case "rules":
      return decide(guard.rules, principals).allowed;
    case "all":
      return guard.of.every((part) => admits(part, principals));
    case "any":
      return guard.of.some((part) => admits(part, principals));
    case "not":
      return !admits(guard.of, principals);
  }
}

export function ruleSet(rules: readonly Rule[]): Guard {
  return { kind: "rules", rules };
}

export function allOf(guards: Iterable<Guard>): Guard {
  return combine("all", guards);
}

export function anyOf(guards: Iterable<Guard>): Guard {
  return combine("any", guards);
}

export function not(guard: Guard): Guard {
  return { kind: "not", of: guard };
}

function combine(kind: "all" | "any", guards: Iterable<Guard>): Guard {
  const of = [...new Set(guards)];
  return of.length === 1 && of[0] ? of[0] : { kind, of };
}

export function anyoneOf(principals: readonly Principal[]): Guard {
  return ruleSet(principals.map((who) => ({ who, allow: true })));
}

export const ANYONE = ruleSet([{ who: "everyone", allow: true }]);
export const NO_ONE = ruleSet([]);
