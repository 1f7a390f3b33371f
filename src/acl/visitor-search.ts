import { entryOf, memoize } from "../base/collections.js";
import { admitsWithin, principalsIn } from "./bounds.js";
import { admits, type Guard, not } from "./guard.js";
import type { Principal } from "./membership.js";
import {
  ANONYMOUS,
  comesWithSignIn,
  describeVisitor,
  impliedBy,
  isFact,
  partsOf,
  type SignInIdentity,
  UNLISTED,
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
};

const GAVE_UP: Witness = {
  description: "perhaps someone (the rules combine too many email patterns and claims to try them all)",
  person: null,
  facts: [],
};

type Candidate = {
  readonly position: number;
  readonly person: SignInIdentity;
  /** Their principals before groups, in each revision. */
  readonly own: readonly (readonly Principal[])[];
  /** With groups but without facts, in each revision. */
  readonly principals: readonly ReadonlySet<Principal>[];
  /** Whether a provider can vouch for them, and so add addresses and claims. */
  readonly federated: boolean;
};

/**
 * An exact search over every possible visitor of one or more revisions of a wiki: the anonymous one, each listed user
 * and unlisted people, with any combination of HTTP Basic, addresses, claims and share links. Keep one for many calls.
 */
export class VisitorSearch {
  /** The anonymous visitor, and someone who is signed in but not listed. */
  readonly #strangers: readonly Candidate[];
  /** The candidates who hold each name, address or domain. */
  readonly #holders = new Map<Principal, Candidate[]>();
  /** Classes of candidates who get the same answers, unless a rule or group names one of them. */
  readonly #classes = new Map<string, Candidate[]>();

  constructor(private readonly revisions: readonly UserDirectory[]) {
    const candidates = signInIdentitiesOf(revisions).map((person, position): Candidate => {
      const accounts = revisions.flatMap((revision) => revision.accountOf(person) ?? []);
      return {
        position,
        person,
        own: revisions.map((revision) => revision.ownPrincipals(person)),
        principals: revisions.map((revision) => revision.principalsWith(person)),
        federated: person.by !== "name" || accounts.some(({ emails, logins }) => emails.length + logins.size > 0),
      };
    });
    this.#strangers = candidates.filter(({ person }) => person.by === "nothing" || person.by === "provider");
    for (const candidate of candidates) {
      const { own, federated } = candidate;
      addTo(this.#classes, `${federated} ${own.map((principals) => principals.includes("signed-in"))}`, candidate);
      for (const who of new Set(own.flat())) if (who.includes(":")) addTo(this.#holders, who, candidate);
    }
  }

  /** Someone whom each revision's guard admits. Visitors with no facts are tried first. */
  find(...guards: readonly Guard[]): Witness | undefined {
    const named = guards.map((guard) => principalsIn(guard));
    const relevant = named.map((principals, revision) => entryOf(this.revisions, revision).graph.below(principals));
    const candidates = this.#worthTrying(relevant);
    const plain = candidates.find((candidate) =>
      guards.every((guard, revision) => admits(guard, entryOf(candidate.principals, revision))),
    );
    if (plain) return witness(plain.person, []);

    const facts = [...new Set(relevant.flatMap((principals) => [...principals].filter(isFact)))].filter(
      this.#isUnclaimed,
    );
    if (facts.length === 0) return undefined;

    const tried = new Set<string>();
    // Strangers first: "anyone at example.com" tells the user more than "alice, if she had an address there".
    for (const candidate of [...this.#strangers, ...candidates]) {
      const open = facts.filter((fact) => candidate.federated || fact === "trusted" || !comesWithSignIn(fact));
      const kind = this.#kindOf(candidate, named, relevant);
      if (tried.has(kind)) continue;
      tried.add(kind);
      const found = this.#searchFacts(candidate, guards, open);
      if (found) return found;
    }
    return undefined;
  }

  /** Someone whom the second revision's guard admits and the first's does not. */
  findGain(before: Guard, after: Guard): Witness | undefined {
    return this.find(not(before), after);
  }

  /** Each candidate whom the principals name, and one of each class for the rest. */
  #worthTrying(relevant: readonly ReadonlySet<Principal>[]): Candidate[] {
    const namedOnes = new Set(relevant.flatMap((each) => [...each].flatMap((who) => this.#holders.get(who) ?? [])));
    const others = [...this.#classes.values()].flatMap((members) => members.find((each) => !namedOnes.has(each)) ?? []);
    return [...namedOnes, ...others].sort((a, b) => a.position - b.position);
  }

  /** Whoever has a listed user's address is that user, and is tried as such. */
  readonly #isUnclaimed = memoize((fact: Principal): boolean => {
    const { kind, name: email } = partsOf(fact);
    return kind !== "email" || !this.revisions.some((revision) => revision.accountOf({ by: "email", email }));
  });

  /** People whom the guards and groups in question cannot tell apart are of one kind, and are tried once. */
  #kindOf({ own, federated }: Candidate, named: Set<Principal>[], relevant: Set<Principal>[]): string {
    const traits = own.map((principals, revision) =>
      principals.flatMap((who): unknown[] => {
        if (!who.startsWith("user:") || named[revision]?.has(who)) {
          return who === "signed-in" || relevant[revision]?.has(who) ? [who] : [];
        }
        const entries = entryOf(this.revisions, revision).graph.entriesNaming(who);
        return entries.filter(({ group }) => relevant[revision]?.has(group));
      }),
    );
    return JSON.stringify([federated, traits]);
  }

  /** A depth-first search over the facts. It backtracks as soon as a guard refuses, whatever the open facts may be. */
  #searchFacts({ person, own }: Candidate, guards: readonly Guard[], facts: readonly Principal[]): Witness | undefined {
    const answersFor = (held: readonly Principal[], open: readonly Principal[]): (boolean | null)[] =>
      guards.map((guard, revision) => {
        const certain = withFacts(entryOf(own, revision), held);
        return admitsWithin(guard, entryOf(this.revisions, revision).graph.bounds(certain, withFacts(certain, open)));
      });
    const pending = [{ held: [] as readonly Principal[], open: facts }];
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const state = pending.pop();
      if (!state) return undefined;
      const { held, open } = state;
      const answers = answersFor(held, open);
      if (answers.includes(false)) continue;
      const [fact] = open;
      if (fact === undefined || !answers.includes(null)) return witness(person, held);
      const implied = impliedBy(fact);
      pending.push(
        { held: [...held, ...implied], open: open.filter((other) => !implied.includes(other)) },
        { held, open: open.filter((other) => !impliedBy(other).includes(fact)) },
      );
    }
    return GAVE_UP;
  }
}

/** Every distinct way to sign in. An address or login is listed by itself if its user differs between revisions. */
export function signInIdentitiesOf(revisions: readonly UserDirectory[]): SignInIdentity[] {
  const users = revisions.flatMap((revision) => revision.users);
  const credentials = users.flatMap(({ emails, logins }): SignInIdentity[] => [
    ...emails.map((email): SignInIdentity => ({ by: "email", email })),
    ...Array.from(logins, ([provider, id]): SignInIdentity => ({ by: "login", provider, id })),
  ]);
  const people: SignInIdentity[] = [
    ANONYMOUS,
    ...users.map(({ name }): SignInIdentity => ({ by: "name", name })),
    ...credentials.filter((person) => new Set(revisions.map((each) => each.accountOf(person)?.name)).size > 1),
    UNLISTED,
  ];
  return [...new Map(people.map((person) => [JSON.stringify(person), person])).values()];
}

function addTo<Key>(lists: Map<Key, Candidate[]>, key: Key, candidate: Candidate): void {
  const list = lists.get(key) ?? [];
  list.push(candidate);
  lists.set(key, list);
}

function witness(person: SignInIdentity, facts: readonly Principal[]): Witness {
  return { description: describeVisitor(person, facts), person, facts };
}
