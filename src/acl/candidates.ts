// The people whom the search over all visitors tries.

import { firstAbove } from "../base/collections.js";
import { ALWAYS, END, intervalsOf, isOpenAt, momentsOf, overlapOf, type TimeWindow } from "../base/time-window.js";
import type { Principal } from "./membership.js";
import { timedParts } from "./timed.js";
import { Timeline } from "./timeline.js";
import { ANONYMOUS, type SignInIdentity, UNLISTED, type UserDirectory } from "./user-directory.js";

/** One person, for as long as their account and the entries that name them in groups stay the same. */
export type Candidate = {
  readonly position: number;
  readonly person: SignInIdentity;
  readonly window: TimeWindow;
  /** Their principals before groups, in each revision. */
  readonly own: readonly (readonly Principal[])[];
  /** With groups but without facts, in each revision. */
  readonly timelines: readonly Timeline[];
  /** Whether a provider can vouch for them, and so add addresses and claims. */
  readonly federated: boolean;
  /** The same for all whom no group tells apart. */
  readonly kind: number;
};

export class Candidates {
  /** The anonymous visitor, and someone who is signed in but not listed. */
  readonly strangers: readonly Candidate[];
  /** Whether a group gives dates to something other than one listed person. */
  readonly hasSharedWindows: boolean;
  /** The names and addresses of listed users. */
  readonly #personal: ReadonlySet<Principal>;
  /** The candidates who hold each name, address or domain. */
  readonly #holders = new Map<Principal, Candidate[]>();
  /** Classes of candidates who get the same answers, unless a rule or group names one of them. */
  readonly #classes = new Map<string, Candidate[]>();
  readonly #kinds = new Map<string, number>();

  constructor(private readonly revisions: readonly UserDirectory[]) {
    this.#personal = new Set(
      revisions
        .flatMap(({ users }) => users)
        .flatMap(({ name, emails }): Principal[] => [
          `user:${name}`,
          ...emails.map((email) => `email:${email}` as const),
        ]),
    );
    const entries = revisions.flatMap(({ groups }) => groups.flatMap(({ members, except }) => [...members, ...except]));
    this.hasSharedWindows = entries
      .map(timedParts)
      .some(({ who, window }) => window !== ALWAYS && !this.isPersonal(who));

    const candidates = signInIdentitiesOf(revisions)
      .flatMap((person) => this.#stagesOf(person))
      .map((candidate, position): Candidate => ({ ...candidate, position }));
    this.strangers = candidates.filter(({ person }) => person.by === "nothing" || person.by === "provider");
    for (const candidate of candidates) {
      const { own, federated } = candidate;
      addTo(this.#classes, `${federated} ${own.map((principals) => principals.includes("signed-in"))}`, candidate);
      for (const who of new Set(own.flat())) if (who.includes(":")) addTo(this.#holders, who, candidate);
    }
  }

  isPersonal(who: Principal): boolean {
    return this.#personal.has(who);
  }

  /** Each candidate whom the principals name, and enough of each class to stand for the rest at all times `within`. */
  worthTrying(relevant: readonly ReadonlySet<Principal>[], within: TimeWindow): Candidate[] {
    const namedOnes = this.#holdersOf(relevant.flatMap((each) => [...each]));
    const others: Candidate[] = [];
    for (const members of this.#classes.values()) {
      for (const each of members) {
        if (namedOnes.has(each)) continue;
        others.push(each);
        if (each.window.from <= within.from && each.window.until >= within.until) break;
      }
    }
    return [...namedOnes, ...others].sort((a, b) => a.position - b.position);
  }

  /** Those whose own name or address is among the principals. */
  personallyNamed(named: readonly ReadonlySet<Principal>[]): Set<Candidate> {
    return this.#holdersOf(named.flatMap((each) => [...each].filter((who) => this.isPersonal(who))));
  }

  #holdersOf(principals: readonly Principal[]): Set<Candidate> {
    const found = new Set<Candidate>();
    for (const who of principals) for (const holder of this.#holders.get(who) ?? []) found.add(holder);
    return found;
  }

  #stagesOf(person: SignInIdentity): Omit<Candidate, "position">[] {
    const { revisions } = this;
    const accounts = revisions.flatMap((revision) => revision.accountOf(person) ?? []);
    const federated = person.by !== "name" || accounts.some(({ emails, logins }) => emails.length + logins.size > 0);
    const timelines = revisions.map((revision) => new Timeline(revision, person));
    const personalWindows = revisions.flatMap((revision) => {
      const { window = ALWAYS } = revision.accountOf(person) ?? {};
      const names = revision.ownPrincipals(person, window.from).filter((who) => this.isPersonal(who));
      return [window, ...names.flatMap((who) => revision.graph.entriesNaming(who)).map((entry) => entry.window)];
    });
    return intervalsOf(personalWindows).map((window) => {
      const traits = revisions.map((revision) =>
        revision.ownPrincipals(person, window.from).map((who) => {
          if (!this.isPersonal(who)) return who;
          const open = revision.graph.entriesNaming(who).filter((entry) => isOpenAt(entry.window, window.from));
          return open.map(({ group, list }) => [group, list]);
        }),
      );
      const key = JSON.stringify([federated, traits]);
      const kind = this.#kinds.get(key) ?? this.#kinds.size;
      this.#kinds.set(key, kind);
      const own = revisions.map((revision) => revision.ownPrincipals(person, window.from));
      return { person, window, own, timelines, federated, kind };
    });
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

/**
 * The candidates and times to try. Those of one kind get the same answers between two of that kind's moments, so one
 * trial stands for them all. A thousand people with a date each thus cost no more than a few.
 */
export function* trials(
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
