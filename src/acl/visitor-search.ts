import { entryOf, firstAbove, memoize } from "../base/collections.js";
import { ALWAYS, END, isOpenAt, momentsOf, overlapOf, type TimeWindow } from "../base/time-window.js";
import { admitsWithin, principalsIn } from "./bounds.js";
import { type Candidate, Candidates } from "./candidates.js";
import { admits, type Guard, not } from "./guard.js";
import type { Principal } from "./membership.js";
import { type TimedIndex, timedIndexOf } from "./timeline.js";
import {
  comesWithSignIn,
  describeVisitor,
  impliedBy,
  isFact,
  partsOf,
  type SignInIdentity,
  type UserDirectory,
  withFacts,
} from "./user-directory.js";

/** Steps of search for one kind of person. Real wikis take a few for each email pattern and claim in the rules. */
export const SEARCH_STEPS = 20_000;

/** A visitor who was found. `person` is null if the search gave up: answering "someone" is then the safe side. */
export type Witness = {
  readonly description: string;
  readonly person: SignInIdentity | null;
  readonly facts: readonly Principal[];
  /** A time at which they are admitted. */
  readonly time: number;
};

const GAVE_UP: Omit<Witness, "time"> = {
  description: "perhaps someone (the rules combine too many email patterns and claims to try them all)",
  person: null,
  facts: [],
};

/**
 * An exact search over every possible visitor of one or more revisions of a wiki: the anonymous one, each listed user
 * and unlisted people, with any combination of HTTP Basic, addresses, claims and share links, at any time. Keep one for
 * many calls.
 */
export class VisitorSearch {
  readonly #candidates: Candidates;

  constructor(private readonly revisions: readonly UserDirectory[]) {
    this.#candidates = new Candidates(revisions);
  }

  /** Someone whom the second revision's guard admits at some time `within`, and the first's then does not. */
  findGain(before: Guard, after: Guard, within: TimeWindow = ALWAYS): Witness | undefined {
    return this.find([not(before), after], within);
  }

  /** Someone whom each revision's guard admits at some time `within`. Visitors with no facts are tried first. */
  find(guards: readonly Guard[], within: TimeWindow = ALWAYS): Witness | undefined {
    const named = guards.map((guard) => principalsIn(guard));
    const relevant = named.map((principals, revision) => entryOf(this.revisions, revision).graph.below(principals));
    const candidates = this.#candidates.worthTrying(relevant, within);
    const rules = timedIndexOf(guards);
    const singledOut = this.#candidates.personallyNamed(named);
    const windowsOf = (candidate: Candidate, facts: readonly Principal[]): TimeWindow[] =>
      this.#windowsFor(candidate, facts, rules, relevant);

    const plainKind = (candidate: Candidate): unknown => (singledOut.has(candidate) ? candidate : candidate.kind);
    for (const [{ person, timelines }, time] of trials(candidates, within, plainKind, (each) => windowsOf(each, []))) {
      const isAdmitted = guards.every((guard, revision) => admits(guard, entryOf(timelines, revision).at(time)));
      if (isAdmitted) return witness(person, [], time);
    }

    const facts = [...new Set(relevant.flatMap((principals) => [...principals].filter(isFact)))].filter(
      this.#isUnclaimed,
    );
    if (facts.length === 0) return undefined;

    const factsOf = memoize((federated: boolean) =>
      facts.filter((fact) => federated || fact === "trusted" || !comesWithSignIn(fact)),
    );
    const kinds = new Map<unknown, string>();
    const kindOf = (candidate: Candidate): string => {
      const kind = kinds.get(plainKind(candidate)) ?? this.#kindOf(candidate, named, relevant);
      kinds.set(plainKind(candidate), kind);
      return kind;
    };
    // Strangers first: "anyone at example.com" tells the user more than "alice, if she had an address there".
    const all = [...this.#candidates.strangers, ...candidates];
    for (const [candidate, time] of trials(all, within, kindOf, (each) => windowsOf(each, factsOf(each.federated)))) {
      const found = this.#searchFacts(candidate, guards, factsOf(candidate.federated), time);
      if (found) return found;
    }
    return undefined;
  }

  /** The windows, in rules and in groups, that can bear on a candidate with these facts and on all of their kind. */
  #windowsFor(
    { own }: Candidate,
    facts: readonly Principal[],
    rules: TimedIndex,
    relevant: readonly ReadonlySet<Principal>[],
  ): TimeWindow[] {
    if (rules.size === 0 && !this.#candidates.hasSharedWindows) return [];
    return this.revisions.flatMap(({ graph }, revision) =>
      [...graph.above(withFacts(entryOf(own, revision), facts)).all].flatMap((who) => {
        const entries = this.#candidates.isPersonal(who) ? [] : graph.entriesNaming(who);
        const inGroups = entries.filter(({ group }) => relevant[revision]?.has(group));
        return [...(rules.get(who) ?? []), ...inGroups].map(({ window }) => window);
      }),
    );
  }

  /** Whoever has a listed user's address is that user, and is tried as such. */
  readonly #isUnclaimed = memoize((fact: Principal): boolean => {
    const { kind, name: email } = partsOf(fact);
    return kind !== "email" || !this.revisions.some((revision) => revision.accountOf({ by: "email", email }));
  });

  /** People whom the guards and groups in question cannot tell apart are of one kind, and are tried once. */
  #kindOf({ own, federated, window }: Candidate, named: Set<Principal>[], relevant: Set<Principal>[]): string {
    const traits = own.map((principals, revision) =>
      principals.flatMap((who): unknown[] => {
        if (!this.#candidates.isPersonal(who)) return who === "signed-in" || relevant[revision]?.has(who) ? [who] : [];
        const entries = entryOf(this.revisions, revision).graph.entriesNaming(who);
        const open = entries.filter(
          (each) => relevant[revision]?.has(each.group) && isOpenAt(each.window, window.from),
        );
        return [...(named[revision]?.has(who) ? [who] : []), ...open.map(({ group, list }) => [group, list])];
      }),
    );
    return JSON.stringify([federated, traits]);
  }

  /** A depth-first search over the facts. It backtracks as soon as a guard refuses, whatever the open facts may be. */
  #searchFacts(
    { person, own }: Candidate,
    guards: readonly Guard[],
    facts: readonly Principal[],
    time: number,
  ): Witness | undefined {
    const answersFor = (held: readonly Principal[], open: readonly Principal[]): (boolean | null)[] =>
      guards.map((guard, revision) => {
        const certain = withFacts(entryOf(own, revision), held);
        return admitsWithin(
          guard,
          entryOf(this.revisions, revision).graph.bounds(time, certain, withFacts(certain, open)),
        );
      });
    const pending = [{ held: [] as readonly Principal[], open: facts }];
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const state = pending.pop();
      if (!state) return undefined;
      const { held, open } = state;
      const answers = answersFor(held, open);
      if (answers.includes(false)) continue;
      const [fact] = open;
      if (fact === undefined || !answers.includes(null)) return witness(person, held, time);
      const implied = impliedBy(fact);
      pending.push(
        { held: [...held, ...implied], open: open.filter((other) => !implied.includes(other)) },
        { held, open: open.filter((other) => !impliedBy(other).includes(fact)) },
      );
    }
    return { ...GAVE_UP, time };
  }
}

/**
 * The candidates and times to try. Those of one kind get the same answers between two of that kind's moments, so one
 * trial stands for them all. A thousand people with a date each thus cost no more than a few.
 */
function* trials(
  candidates: readonly Candidate[],
  within: TimeWindow,
  kindOf: (candidate: Candidate) => unknown,
  windowsOf: (candidate: Candidate) => readonly TimeWindow[],
): Generator<[Candidate, number]> {
  const kinds = new Map<unknown, { readonly moments: readonly number[]; readonly tried: Set<number> }>();
  for (const candidate of candidates) {
    const window = overlapOf(candidate.window, within);
    if (!window) continue;
    const key = kindOf(candidate);
    const kind = kinds.get(key) ?? { moments: momentsOf(windowsOf(candidate)), tried: new Set() };
    kinds.set(key, kind);
    let interval = firstAbove(kind.moments, window.from);
    for (let time = window.from; time < window.until; time = kind.moments[interval++] ?? END) {
      if (kind.tried.has(interval)) continue;
      kind.tried.add(interval);
      yield [candidate, time];
    }
  }
}

function witness(person: SignInIdentity, facts: readonly Principal[], time: number): Witness {
  return { description: describeVisitor(person, facts), person, facts, time };
}
