import { admits, decide, type Guard, type Origin } from "./guard.js";
import type { Principal } from "./membership.js";

/** One rule to show for a guard's answer. Where no rule names the visitor, it is the list that leaves them out. */
export function decidingRule(guard: Guard, principals: ReadonlySet<Principal>): Origin | null {
  if (guard.kind === "rules") return (decide(guard.rules, principals).rule ?? guard.rules.at(-1))?.origin ?? null;
  if (guard.kind === "not") return null;
  const answer = admits(guard, principals);
  const part = guard.of.find((each) => admits(each, principals) === answer);
  return part ? decidingRule(part, principals) : null;
}
