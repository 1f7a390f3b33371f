import { entryOf, memoize } from "../base/collections.js";
import { ALWAYS, isOpenAt, type TimeWindow } from "../base/time-window.js";
import { admitsWithin, principalsIn } from "./bounds.js";
import { type Candidate, Candidates, trials } from "./candidates.js";
import { admits, type Guard, not } from "./guard.js";
import type { Principal } from "./membership.js";
import { type FactEntry, OpenFacts } from "./open-facts.js";
import { entriesIn, type TimedParts, timedParts, untimed } from "./timed.js";
import { timedIndexOf } from "./timeline.js";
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
    /** The windows, in rules and in groups, that can bear on a candidate with these facts, and on all of their kind. */
    const entriesFor = ({ own }: Candidate, facts: readonly Principal[]): TimedParts[] =>
      rules.size === 0 && !this.#candidates.hasSharedWindows
        ? []
        : this.revisions.flatMap(({ graph }, revision) =>
            [...graph.above(withFacts(entryOf(own, revision), facts)).all].flatMap((who) => [
              ...(rules.get(who) ?? []),
              ...(this.#candidates.isPersonal(who) ? [] : this.#inGroups(who, revision, relevant)),
            ]),
          );

    const plainKind = (candidate: Candidate): unknown => (singledOut.has(candidate) ? candidate : candidate.kind);
    const plainWindows = (candidate: Candidate): TimeWindow[] => entriesFor(candidate, []).map(({ window }) => window);
    for (const [{ person, timelines }, time] of trials(candidates, within, plainKind, plainWindows)) {
      const isAdmitted = guards.every((guard, revision) => admits(guard, entryOf(timelines, revision).at(time)));
      if (isAdmitted) return witness(person, [], time);
    }

    const facts = this.#openFacts(guards, relevant);
    if (facts.all.length === 0) return undefined;
    const factsOf = memoize((federated: boolean) =>
      facts.all.filter((fact) => federated || fact === "trusted" || !comesWithSignIn(fact)),
    );
    const windowsOf = (candidate: Candidate): TimeWindow[] => {
      const isOwn = ({ who }: TimedParts): boolean => candidate.own.some((own) => own.includes(who));
      const entries = entriesFor(candidate, factsOf(candidate.federated));
      return [
        ...entries.filter(isOwn).map(({ window }) => window),
        ...facts.windowsOf(entries.filter((entry) => !isOwn(entry))),
      ];
    };
    const kinds = new Map<unknown, string>();
    const kindOf = (candidate: Candidate): string => {
      const kind = kinds.get(plainKind(candidate)) ?? this.#kindOf(candidate, named, relevant);
      kinds.set(plainKind(candidate), kind);
      return kind;
    };
    // Strangers first: "anyone at example.com" tells the user more than "alice, if she had an address there".
    for (const [candidate, time] of trials([...this.#candidates.strangers, ...candidates], within, kindOf, windowsOf)) {
      const found = this.#searchFacts(candidate, guards, facts.at(time, factsOf(candidate.federated)), time);
      if (found) return found;
    }
    return undefined;
  }

  /** The entries that name a principal in the relevant groups of one revision. */
  #inGroups(who: Principal, revision: number, relevant: readonly ReadonlySet<Principal>[]): FactEntry[] {
    return entryOf(this.revisions, revision)
      .graph.entriesNaming(who)
      .filter(({ group }) => relevant[revision]?.has(group))
      .map(({ group, list, window }) => ({ who, window, list: `${revision} ${list} ${group}` }));
  }

  /** The facts that can bear on the guards. */
  #openFacts(guards: readonly Guard[], relevant: readonly ReadonlySet<Principal>[]): OpenFacts {
    const facts = relevant.map((principals) => [...principals].filter((who) => isFact(who) && this.#isUnclaimed(who)));
    const inRules = entriesIn(guards)
      .filter((who) => isFact(untimed(who)))
      .map((who) => ({ ...timedParts(who), list: null }));
    const inGroups = facts.flatMap((each, revision) => each.flatMap((who) => this.#inGroups(who, revision, relevant)));
    return new OpenFacts([...new Set(facts.flat())], [...inRules, ...inGroups]);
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

function witness(person: SignInIdentity, facts: readonly Principal[], time: number): Witness {
  return { description: describeVisitor(person, facts), person, facts, time };
}
