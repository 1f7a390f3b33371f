import { entryOf, firstAbove, groupBy, memoize } from "../base/collections.js";
import { ALWAYS, BEGINNING, intervalsOf, joined, momentsOf, type TimeWindow } from "../base/time-window.js";
import { admits, type Guard } from "./guard.js";
import { ownPrincipalsOf, type Principal, type Principals } from "./membership.js";
import { type PrincipalsAt, type TimedParts, timedIn } from "./timed.js";
import { type SignInIdentity, type UserDirectory, withFacts } from "./user-directory.js";

/** Timed principals, by whom they name. With it, a visitor's moments are found without a look at anyone else's. */
export type TimedIndex = ReadonlyMap<Principal, readonly TimedParts[]>;

export function timedIndexOf(guards: Iterable<Guard>): TimedIndex {
  return groupBy(timedIn(guards), ({ who }) => who);
}

/** One visitor's principals at all times, under one revision of a wiki. */
export class Timeline {
  /** Those of their account, and of the entries in groups that bear on them. */
  readonly windows: readonly TimeWindow[];
  /** Every principal that they may have at some time. */
  readonly #reachable: ReadonlySet<Principal>;
  readonly #moments: readonly number[];
  readonly #inInterval;

  constructor(directory: UserDirectory, person: SignInIdentity, facts: readonly Principal[] = []) {
    const account = directory.accountOf(person)?.window ?? ALWAYS;
    const own = [
      ...directory.ownPrincipals(person, account.from),
      ...(account === ALWAYS ? [] : ownPrincipalsOf(null)),
    ];
    const { all, windows } = directory.graph.above(withFacts(own, facts));
    this.#reachable = all;
    this.windows = account === ALWAYS ? windows : [account, ...windows];
    this.#moments = momentsOf(this.windows);
    this.#inInterval = memoize((interval: number) =>
      directory.principalsWith(person, facts, interval === 0 ? BEGINNING : entryOf(this.#moments, interval - 1)),
    );
  }

  at(time: number): Principals {
    return this.#heldAt(time).at(time);
  }

  /** Their principals in each interval `within`. */
  stages(within: TimeWindow): { readonly from: number; readonly principals: readonly Principal[] }[] {
    return intervalsOf(this.windows, within).map(({ from }) => ({ from, principals: [...this.#heldAt(from)].sort() }));
  }

  /** All the windows that can change what some guards say to them. */
  windowsUnder(rules: TimedIndex): readonly TimeWindow[] {
    if (rules.size === 0) return this.windows;
    return [
      ...this.windows,
      ...[...this.#reachable].flatMap((who) => rules.get(who) ?? []).map(({ window }) => window),
    ];
  }

  /** When the guard admits them, in order. */
  whenAdmitted(guard: Guard, within: TimeWindow = ALWAYS): TimeWindow[] {
    const intervals = intervalsOf(this.windowsUnder(timedIndexOf([guard])), within);
    return joined(intervals.filter(({ from }) => admits(guard, this.at(from))));
  }

  #heldAt(time: number): PrincipalsAt {
    return this.#inInterval(firstAbove(this.#moments, time));
  }
}
