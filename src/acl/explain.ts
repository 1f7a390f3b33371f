import type { GroupGraph } from "./bounds.js";
import { decidingParts, decidingRule } from "./deciding-rule.js";
import { admits, decide, type Guard, NO_ORIGIN, type Origin, type Rule } from "./guard.js";
import type { Principal } from "./membership.js";
import { guardAt, untimed } from "./timed.js";
import { partsOf } from "./user-directory.js";

/** One written rule. It may name several principals, as `read: [hr, alice]` does. */
export type Cited = Origin & { readonly allow: boolean; readonly who: readonly Principal[] };

/** How one list of rules decided. */
export type Reason = {
  readonly allowed: boolean;
  /** Null if the list has no rules at all. */
  readonly rule: Cited | null;
  /** The visitor is refused because `rule` does not name them. */
  readonly leftOut: boolean;
  /** From one of the visitor's own principals, through each group, to the one that the rule names. */
  readonly chain: readonly Principal[];
  /** Earlier rules that do not name the visitor. */
  readonly passedOver: readonly Cited[];
  /** The groups in those rules that would hold the visitor but for their `except`. */
  readonly exceptions: readonly { readonly group: Principal; readonly except: Principal }[];
  /** Later rules that name the visitor and say the opposite. */
  readonly overruled: readonly Cited[];
};

/** Most guards are one list, and so have one reason. */
export type Explanation = { readonly allowed: boolean; readonly reasons: readonly Reason[] };

/** Explains one visitor's decisions at one time. The answers come from `admits` and `decide`, as the gate's do. */
export class Explainer {
  readonly principals: ReadonlySet<Principal>;
  readonly #through: ReadonlyMap<Principal, Principal>;

  /** `own` holds the visitor's principals before groups. */
  constructor(
    private readonly graph: GroupGraph,
    own: readonly Principal[],
    private readonly time: number,
  ) {
    this.principals = graph.bounds(time, own).certain;
    this.#through = graph.reach(time, own, this.principals).through;
  }

  explain(guard: Guard): Explanation {
    const reasons = new Map(this.#reasons(guardAt(guard, this.time)).map((reason) => [JSON.stringify(reason), reason]));
    return { allowed: admits(guard, this.principals), reasons: [...reasons.values()] };
  }

  #reasons(guard: Guard): Reason[] {
    if (guard.kind === "rules") return [this.#reason(guard.rules)];
    if (guard.kind === "not") return this.#reasons(guard.of);
    return decidingParts(guard, this.principals).flatMap((part) => this.#reasons(part));
  }

  #reason(rules: readonly Rule[]): Reason {
    const { allowed, rule } = decide(rules, this.principals);
    const index = rule ? rules.indexOf(rule) : rules.length;
    const earlier = rules.slice(0, index).filter(({ leftOut }) => !leftOut);
    const later = rules.slice(index + 1).filter(({ who, leftOut }) => !leftOut && this.principals.has(who));
    const deciding = decidingRule(rules, this.principals);
    const leftOut = !rule || rule.leftOut === true;
    return {
      allowed,
      rule: deciding ? { ...(deciding.origin ?? NO_ORIGIN), allow: allowed, who: leftOut ? [] : [deciding.who] } : null,
      leftOut,
      chain: rule && !leftOut ? this.#chainTo(rule.who) : [],
      passedOver: cite(earlier),
      exceptions: this.#exceptions(earlier),
      overruled: cite(later.filter(({ allow }) => allow !== allowed)),
    };
  }

  #chainTo(principal: Principal): Principal[] {
    const chain = [principal];
    for (const link of chain) {
      const member = this.#through.get(link);
      if (member) chain.push(member);
    }
    return chain.reverse();
  }

  #exceptions(rules: readonly Rule[]): Reason["exceptions"] {
    const holds = (who: Principal): boolean => this.principals.has(who);
    return [...this.graph.below(rules.map(({ who }) => who))].flatMap((group) => {
      const { members = [], except = [] } = this.graph.group(group) ?? {};
      const excluded = except.find(holds);
      return excluded && members.some(holds) ? [{ group, except: untimed(excluded) }] : [];
    });
  }
}

function cite(rules: readonly Rule[]): Cited[] {
  const cited = new Map<string, Cited>();
  for (const { who, allow, origin = NO_ORIGIN } of rules) {
    const key = JSON.stringify([origin, allow]);
    cited.set(key, { ...origin, allow, who: [...(cited.get(key)?.who ?? []), who] });
  }
  return [...cited.values()];
}

/** A principal as rules spell it. */
export function spell(principal: Principal): string {
  const { kind, name } = partsOf(principal);
  return kind === "claim" || kind === "share" ? `${kind} ${name}` : name;
}

/** "file:line", or null for a built-in rule. The line is 0, and left out, where it would reveal hidden text. */
export function placeOf({ at }: Origin): string | null {
  return at && (at.line > 0 ? `${at.file}:${at.line}` : at.file);
}
