// Which rule is named as the reason for an answer. `explain`, the diff and the review of a change all ask here.

import { admits, decide, type Guard, type Origin, type Rule } from "./guard.js";
import type { Principals } from "./membership.js";

/** The first part that settles the answer by itself. If none does, it took all of them. */
export function decidingParts(
  { kind, of }: Extract<Guard, { kind: "all" | "any" }>,
  principals: Principals,
): readonly Guard[] {
  const decisive = of.find((part) => admits(part, principals) === (kind === "any"));
  return decisive ? [decisive] : of;
}

/** The first rule that names the visitor. If none does, the last one stands for the list that leaves them out. */
export function decidingRule(rules: readonly Rule[], principals: Principals): Rule | undefined {
  return decide(rules, principals).rule ?? rules.at(-1);
}

/** For a message with room for one rule. A negated rule is not named: alone, it would seem to say the opposite. */
export function decidingOrigin(guard: Guard, principals: Principals): Origin | null {
  if (guard.kind === "rules") return decidingRule(guard.rules, principals)?.origin ?? null;
  const [part] = guard.kind === "not" ? [] : decidingParts(guard, principals);
  return part ? decidingOrigin(part, principals) : null;
}
