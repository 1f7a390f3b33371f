import { groupBy } from "../base/collections.js";
import { BEGINNING, END, fromNowOn, isOpenAt, joined, type TimeWindow } from "../base/time-window.js";
import type { Principal } from "./membership.js";
import type { TimedParts } from "./timed.js";
import { impliedBy } from "./user-directory.js";

/** An entry that names a fact. `list` tells apart the lists of groups, in every revision, and is null for a rule. */
export type FactEntry = TimedParts & { readonly list: string | null };

/** `lifetime` runs from the start of its first entry to the end of its last. Facts of one `kind` do the same while they last. */
type Fact = { readonly who: Principal; readonly lifetime: TimeWindow; readonly kind: string };

/** The facts that one search may give a visitor, and the times at which it is worth trying them. */
export class OpenFacts {
  readonly #facts: ReadonlyMap<Principal, Fact>;
  /** For each kind of several facts, when some fact of it starts to be there. */
  readonly #starts = new Map<string, TimeWindow[]>();

  constructor(
    readonly all: readonly Principal[],
    entries: readonly FactEntry[],
  ) {
    const byFact = groupBy(entries, ({ who }) => who);
    const known = new Set(all);
    const describe = (who: Principal): Fact => {
      const own = byFact.get(who) ?? [];
      const from = own.reduce((first, { window }) => Math.min(first, window.from), END);
      const until = own.reduce((last, { window }) => Math.max(last, window.until), BEGINNING);
      const isPlainMember =
        /^(claim:|email:(?!\*@))/.test(who) &&
        own.every(({ list, window }) => list !== null && window.from === from && window.until === until);
      const domains = impliedBy(who).filter((other) => other !== who && known.has(other));
      const kind = isPlainMember ? JSON.stringify([domains, own.map(({ list }) => list).sort()]) : who;
      return { who, lifetime: { from, until }, kind };
    };
    this.#facts = new Map(all.map((who) => [who, describe(who)]));
    for (const [kind, alike] of groupBy(this.#facts.values(), (fact) => fact.kind)) {
      if (alike.length > 1)
        this.#starts.set(
          kind,
          joined(alike.map(({ lifetime }) => lifetime)).map(({ from }) => fromNowOn(from)),
        );
    }
  }

  /**
   * The windows whose moments need a trial, for entries that name what a visitor may lack. The end of a fact needs none:
   * it is as if they had never had it. Nor does its start, if another of its kind is there already.
   */
  windowsOf(entries: readonly TimedParts[]): TimeWindow[] {
    const kinds = new Set(entries.map(({ who }) => this.#facts.get(who)?.kind ?? who));
    const single = entries.flatMap(({ who, window }) => {
      const fact = this.#facts.get(who);
      if (fact && this.#starts.has(fact.kind)) return [];
      // A domain comes with an address, so nobody can do without it.
      return fact?.lifetime.until === window.until && !who.startsWith("email:*@") ? fromNowOn(window.from) : window;
    });
    return [...single, ...[...kinds].flatMap((kind) => this.#starts.get(kind) ?? [])];
  }

  /** Of some facts, one of each kind that is there at that time. */
  at(time: number, facts: readonly Principal[]): Principal[] {
    const open = facts.flatMap((who) => this.#facts.get(who) ?? []).filter(({ lifetime }) => isOpenAt(lifetime, time));
    return Array.from(groupBy(open, ({ kind }) => kind).values(), ([first]) => first.who);
  }
}
