import { entryOf } from "../base/collections.js";
import { ANYONE, type Guard, NO_ONE, type Rule, ruleSet } from "./guard.js";
import type { Principal } from "./membership.js";

/** In a rule set, each rule is twice its principal's number, plus one if it allows. The rest refer to other guards. */
export type EncodedGuard =
  | readonly number[]
  | { readonly all: readonly number[] }
  | { readonly any: readonly number[] }
  | { readonly not: number };

export type EncodedGuards = { readonly principals: readonly Principal[]; readonly guards: readonly EncodedGuard[] };

export const NOBODY = 0;
export const EVERYONE = 1;

/** Numbers guards for the manifest. Guards that say the same thing in the same way get one number. */
export class GuardTable implements EncodedGuards {
  readonly principals: Principal[] = [];
  readonly guards: EncodedGuard[] = [];
  readonly #principalNumbers = new Map<Principal, number>();
  readonly #byContent = new Map<string, number>();
  readonly #byIdentity = new WeakMap<Guard, number>();

  constructor() {
    this.add(NO_ONE);
    this.add(ANYONE);
  }

  principal(who: Principal): number {
    const number = this.#principalNumbers.get(who) ?? this.principals.push(who) - 1;
    this.#principalNumbers.set(who, number);
    return number;
  }

  add(guard: Guard): number {
    const number = this.#byIdentity.get(guard) ?? this.#encode(guard);
    this.#byIdentity.set(guard, number);
    return number;
  }

  #encode(guard: Guard): number {
    if (guard.kind === "rules") {
      return this.#store(essential(guard.rules).map(({ who, allow }) => this.principal(who) * 2 + Number(allow)));
    }
    if (guard.kind === "not") {
      const inner = this.add(guard.of);
      return inner === NOBODY ? EVERYONE : inner === EVERYONE ? NOBODY : this.#store({ not: inner });
    }
    const [neutral, decisive] = guard.kind === "all" ? [EVERYONE, NOBODY] : [NOBODY, EVERYONE];
    const parts = [...new Set(guard.of.map((part) => this.add(part)))].filter((part) => part !== neutral);
    if (parts.includes(decisive)) return decisive;
    if (parts.length < 2) return parts[0] ?? neutral;
    parts.sort((a, b) => a - b);
    return this.#store(guard.kind === "all" ? { all: parts } : { any: parts });
  }

  #store(encoded: EncodedGuard): number {
    const content = JSON.stringify(encoded);
    const number = this.#byContent.get(content) ?? this.guards.push(encoded) - 1;
    this.#byContent.set(content, number);
    return number;
  }
}

/** Drops the rules that cannot change an answer. */
function essential(rules: readonly Rule[]): Rule[] {
  const kept = new Map<Principal, Rule>();
  for (const rule of rules) {
    if (rule.who === "everyone") break;
    if (!kept.has(rule.who)) kept.set(rule.who, rule);
  }
  const otherwise = rules.find(({ who }) => who === "everyone")?.allow ?? false;
  const list = [...kept.values()];
  while (list.at(-1)?.allow === otherwise) list.pop();
  return otherwise ? [...list, { who: "everyone", allow: true }] : list;
}

/** Reads guards back from a manifest, each when it is first needed. A bad number throws. */
export function guardReader({ principals, guards }: EncodedGuards): (number: number) => Guard {
  const decoded: Guard[] = [];
  const read = (number: number): Guard => {
    decoded[number] ??= decode(entryOf(guards, number));
    return decoded[number];
  };
  const decode = (encoded: EncodedGuard): Guard => {
    if ("all" in encoded) return { kind: "all", of: encoded.all.map(read) };
    if ("any" in encoded) return { kind: "any", of: encoded.any.map(read) };
    if ("not" in encoded) return { kind: "not", of: read(encoded.not) };
    return ruleSet(encoded.map((rule) => ({ who: entryOf(principals, rule >> 1), allow: rule % 2 === 1 })));
  };
  return read;
}
