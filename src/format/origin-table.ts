// Rules with the places where they were written, which the manifest's own guards leave out. Only the access page reads
// them. They are stored in runs of consecutive pages.

import { type Guard, NO_ORIGIN, type Origin, ruleSet } from "../acl/guard.js";
import type { Principal } from "../acl/membership.js";
import type { Right } from "../acl/rights.js";
import { RIGHTS } from "../acl/rights.js";
import type { SectionRules } from "../acl/verdict.js";
import { entryOf, memoize } from "../base/collections.js";
import type { PageName } from "../base/paths.js";
import type { PackedPolicy } from "./manifest.js";
import { guardIn, packPolicy } from "./manifest.js";

/** `page` is the page that the rule is written on, and `inText` says that some of that page's text lies above it. */
export type StoredOrigin = Origin & { readonly page?: PageName; readonly inText?: true };

const EFFECTS = ["deny", "allow", "left out"] as const;

type StoredRule = readonly [principal: number, effect: number, origin: number];
type StoredGuard = readonly StoredRule[] | { readonly kind: "all" | "any" | "not"; readonly of: readonly number[] };

type StoredGuards = {
  readonly principals: readonly Principal[];
  readonly origins: readonly StoredOrigin[];
  readonly guards: readonly StoredGuard[];
};

type StoredSection = readonly [line: number, guard: number, sections: readonly StoredSection[]];

type StoredPageRules = readonly [policy: PackedPolicy, sections: readonly StoredSection[]];

/** A page's rules. Each section has its own rule only, without those around it. */
export type PageRules = { readonly guards: Readonly<Record<Right, Guard>>; readonly sections: readonly SectionRules[] };

/** The rules of a run of pages, in the manifest's order. */
export type StoredRules = StoredGuards & {
  readonly admins: number;
  readonly timezone: string;
  /** The groups that are defined on a page, each with that page. */
  readonly groupPages: readonly (readonly [group: string, page: PageName])[];
  readonly pages: readonly StoredPageRules[];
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

  addPage({ guards, sections }: PageRules): StoredPageRules {
    const packSections = (inner: readonly SectionRules[]): StoredSection[] =>
      inner.map((section) => [section.line, this.add(section.guard), packSections(section.sections)]);
    return [packPolicy((right) => this.add(guards[right])), packSections(sections)];
  }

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

/** `guardAt` is an `originReader` of the same run. */
export function unpackPageRules(stored: StoredRules, position: number, guardAt: (guard: number) => Guard): PageRules {
  const [policy, sections] = entryOf(stored.pages, position);
  const unpackSections = (inner: readonly StoredSection[]): SectionRules[] =>
    inner.map(([line, guard, below]) => ({ line, guard: guardAt(guard), sections: unpackSections(below) }));
  const guards = RIGHTS.map((right) => [right, guardAt(guardIn(policy, right))]);
  return { guards: Object.fromEntries(guards), sections: unpackSections(sections) };
}

/** Gives equal values one number. */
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
