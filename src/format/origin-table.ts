import { type Guard, NO_ORIGIN, type Origin, ruleSet } from "../acl/guard.js";
import type { Principal } from "../acl/membership.js";
import { entryOf, memoize } from "../base/collections.js";

/** `page` is the page that the rule is written on, and `inText` says that it stands below some of that page's text. */
export type StoredOrigin = Origin & { readonly page?: string; readonly inText?: true };

const EFFECTS = ["deny", "allow", "left out"] as const;

type StoredRule = readonly [principal: number, effect: number, origin: number];
type StoredGuard = readonly StoredRule[] | { readonly kind: "all" | "any" | "not"; readonly of: readonly number[] };

export type StoredGuards = {
  readonly principals: readonly Principal[];
  readonly origins: readonly StoredOrigin[];
  readonly guards: readonly StoredGuard[];
};

export type StoredSection = readonly [line: number, guard: number, sections: readonly StoredSection[]];

/** The rules of a run of pages, in the manifest's order. Each page has a guard for each of `RIGHTS`. */
export type StoredRules = StoredGuards & {
  readonly admins: number;
  /** The groups that are defined on a page, each with that page. */
  readonly groupPages: readonly (readonly [group: string, page: string])[];
  readonly pages: readonly (readonly [guards: readonly number[], sections: readonly StoredSection[]])[];
};

/** Numbers guards as `GuardTable` does, but keeps every rule and where it was written. */
export class OriginTable {
  readonly #principals = new Numbering<Principal>();
  readonly #origins = new Numbering<StoredOrigin>();
  readonly #guards = new Numbering<StoredGuard>();

  constructor(private readonly describe: (origin: Origin) => StoredOrigin) {}

  readonly #origin = memoize((origin: Origin | undefined) => this.#origins.add(this.describe(origin ?? NO_ORIGIN)));
  readonly #principal = memoize((who: Principal) => this.#principals.add(who));

  readonly add = memoize((guard: Guard): number => {
    if (guard.kind !== "rules") {
      return this.#guards.add({ kind: guard.kind, of: (guard.kind === "not" ? [guard.of] : guard.of).map(this.add) });
    }
    return this.#guards.add(
      guard.rules.map(({ who, allow, origin, leftOut }) => [
        this.#principal(who),
        EFFECTS.indexOf(leftOut ? "left out" : allow ? "allow" : "deny"),
        this.#origin(origin),
      ]),
    );
  });

  get stored(): StoredGuards {
    return { principals: this.#principals.values, origins: this.#origins.values, guards: this.#guards.values };
  }
}

/** Reads guards back. `shown` gives each origin as the reader may see it. */
export function originReader(stored: StoredGuards, shown: (origin: StoredOrigin) => Origin): (guard: number) => Guard {
  const read = memoize((number: number): Guard => {
    const guard = entryOf(stored.guards, number);
    if ("kind" in guard) {
      const of = guard.of.map(read);
      return guard.kind === "not" ? { kind: "not", of: entryOf(of, 0) } : { kind: guard.kind, of };
    }
    return ruleSet(
      guard.map(([who, effect, origin]) => ({
        who: entryOf(stored.principals, who),
        allow: EFFECTS[effect] === "allow",
        origin: shown(entryOf(stored.origins, origin)),
        ...(EFFECTS[effect] === "left out" && { leftOut: true }),
      })),
    );
  });
  return read;
}

class Numbering<Value> {
  readonly values: Value[] = [];
  readonly #numbers = new Map<string, number>();

  add(value: Value): number {
    const content = JSON.stringify(value);
    const number = this.#numbers.get(content) ?? this.values.push(value) - 1;
    this.#numbers.set(content, number);
    return number;
  }
}
