import { memoize } from "../base/collections.js";
import { admitsWithin, principalsIn } from "./bounds.js";
import { admits, type Guard, not } from "./guard.js";
import type { Principal } from "./membership.js";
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

/** With a null `person` the search gave up. It then answers as if it had found someone, which is the safe side. */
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
  /** These two have one entry for each revision. */
  readonly own: readonly (readonly Principal[])[];
  readonly plain: readonly ReadonlySet<Principal>[];
  /** Whether a provider can vouch for them, and so add addresses and claims. */
  readonly federated: boolean;
};

/**
 * An exact search over every possible visitor of one or more revisions of a wiki: the anonymous one, each listed user
 * and unlisted people, with any combination of HTTP Basic, addresses, claims and share links. Keep one for many calls.
 */
export class VisitorSearch {
  readonly #strangers: readonly Candidate[];
  /** The candidates who hold each name, address or domain. */
  readonly #holders = new Map<Principal, Candidate[]>();
  /** Candidates who are alike wherever no rule or group singles them out. */
  readonly #crowds = new Map<string, Candidate[]>();

  constructor(private readonly revisions: readonly UserDirectory[]) {
    const candidates = peopleOf(revisions).map((person, position): Candidate => {
      const accounts = revisions.flatMap((revision) => revision.accountOf(person) ?? []);
      return {
        position,
        person,
        own: revisions.map((revision) => revision.ownPrincipals(person)),
        plain: revisions.map((revision) => revision.principalsWith(person)),
        federated: person.by !== "name" || accounts.some(({ emails, logins }) => emails.length + logins.size > 0),
      };
    });
    this.#strangers = candidates.filter(({ person }) => person.by === "nothing" || person.by === "provider");
    for (const candidate of candidates) {
      const { own, federated } = candidate;
      addTo(this.#crowds, `${federated} ${own.map((principals) => principals.includes("signed-in"))}`, candidate);
      for (const who of new Set(own.flat())) if (who.includes(":")) addTo(this.#holders, who, candidate);
    }
  }

  /** Someone whom each revision's guard admits, as plain a person as there is. */
  find(...guards: readonly Guard[]): Witness | undefined {
    const named = guards.map((guard) => principalsIn(guard));
    const relevant = named.map((principals, revision) => entry(this.revisions, revision).graph.below(principals));
    const candidates = this.#worthTrying(relevant);
    const plain = candidates.find((candidate) =>
      guards.every((guard, revision) => admits(guard, entry(candidate.plain, revision))),
    );
    if (plain) return witness(plain.person, []);

    const facts = [...new Set(relevant.flatMap((principals) => [...principals].filter(isFact)))].filter(this.#isFree);
    if (facts.length === 0) return undefined;

    const tried = new Set<string>();
    // Strangers first: that anyone at a domain gets in says more than that alice would, with an address there.
    for (const candidate of [...this.#strangers, ...candidates]) {
      const open = facts.filter((fact) => candidate.federated || fact === "trusted" || !comesWithSignIn(fact));
      const kind = this.#kindOf(candidate, named, relevant);
      if (tried.has(kind)) continue;
      tried.add(kind);
      const found = this.#complete(candidate, guards, open);
      if (found) return found;
    }
    return undefined;
  }

  /** Someone whom the second revision's guard admits and the first's does not. */
  findGain(before: Guard, after: Guard): Witness | undefined {
    return this.find(not(before), after);
  }

  /** Those whom the principals single out, and one of each crowd to stand for the rest. */
  #worthTrying(relevant: readonly ReadonlySet<Principal>[]): Candidate[] {
    const singled = new Set(relevant.flatMap((each) => [...each].flatMap((who) => this.#holders.get(who) ?? [])));
    const others = [...this.#crowds.values()].flatMap((crowd) => crowd.find((each) => !singled.has(each)) ?? []);
    return [...singled, ...others].sort((a, b) => a.position - b.position);
  }

  /** Whoever has a listed user's address is that user, and is tried as such. */
  readonly #isFree = memoize((fact: Principal): boolean => {
    const { kind, name: email } = partsOf(fact);
    return kind !== "email" || !this.revisions.some((revision) => revision.accountOf({ by: "email", email }));
  });

  /** People whom the guards and groups in question cannot tell apart are of one kind, and are tried once. */
  #kindOf({ own, federated }: Candidate, named: Set<Principal>[], relevant: Set<Principal>[]): string {
    const marks = own.map((principals, revision) =>
      principals.flatMap((who): unknown[] => {
        if (!who.startsWith("user:") || named[revision]?.has(who)) {
          return who === "signed-in" || relevant[revision]?.has(who) ? [who] : [];
        }
        const mentions = entry(this.revisions, revision).graph.mentionsOf(who);
        return mentions.filter(({ group }) => relevant[revision]?.has(group));
      }),
    );
    return JSON.stringify([federated, marks]);
  }

  /** Settles one fact at a time, and turns back as soon as a guard refuses whatever the rest may be. */
  #complete({ person, own }: Candidate, guards: readonly Guard[], facts: readonly Principal[]): Witness | undefined {
    const judge = (held: readonly Principal[], open: readonly Principal[]): (boolean | null)[] =>
      guards.map((guard, revision) => {
        const certain = withFacts(entry(own, revision), held);
        return admitsWithin(guard, entry(this.revisions, revision).graph.bounds(certain, withFacts(certain, open)));
      });
    const pending = [{ held: [] as readonly Principal[], open: facts }];
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const state = pending.pop();
      if (!state) return undefined;
      const { held, open } = state;
      const answers = judge(held, open);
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

/** Everyone who is told apart by how they sign in. An address or id counts apart where its holder changes. */
export function peopleOf(revisions: readonly UserDirectory[]): SignInIdentity[] {
  const users = revisions.flatMap((revision) => revision.users);
  const credentials = users.flatMap(({ emails, logins }): SignInIdentity[] => [
    ...emails.map((email): SignInIdentity => ({ by: "email", email })),
    ...Array.from(logins, ([provider, id]): SignInIdentity => ({ by: "login", provider, id })),
  ]);
  const people: SignInIdentity[] = [
    { by: "nothing" },
    ...users.map(({ name }): SignInIdentity => ({ by: "name", name })),
    ...credentials.filter((person) => new Set(revisions.map((each) => each.accountOf(person)?.name)).size > 1),
    { by: "provider" },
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

function entry<Entry>(byRevision: readonly Entry[], revision: number): Entry {
  const found = byRevision[revision];
  if (found === undefined) throw new Error("the search was given more guards than revisions");
  return found;
}
