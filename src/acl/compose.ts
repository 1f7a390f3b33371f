import { type Guard, type Origin, type Rule, ruleSet } from "./guard.js";
import type { Principal } from "./membership.js";

/** Puts rules ahead of every rule set in a guard, so that they decide for whomever they name. */
export function withFirst(first: readonly Rule[], guard: Guard): Guard {
  if (first.length === 0) return guard;
  if (guard.kind === "rules") return ruleSet([...first, ...guard.rules]);
  if (guard.kind !== "not") return { kind: guard.kind, of: guard.of.map((part) => withFirst(first, part)) };
  const inverted = first.map((rule) => ({ ...rule, allow: !rule.allow }));
  return { kind: "not", of: withFirst(inverted, guard.of) };
}

/** The origin of a rule that is part of a dialect, and written in no file. */
export function byDesign(text: string): Origin {
  return { at: null, text };
}

/** A last rule, for all whom no earlier one names. */
export function otherwise(allow: boolean, origin: Origin): Rule {
  return { who: "everyone", allow, origin };
}

/** As a last rule it changes no answer, but lets a refusal name the list that left the visitor out. */
export function leftOutOf(origin: Origin | undefined, who: Principal = "everyone"): Rule {
  return { who, allow: false, origin, leftOut: true };
}
