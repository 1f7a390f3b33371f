import { groupBy, memoize } from "../base/collections.js";
import { ALWAYS } from "../base/time-window.js";
import { admitsWithin, type Bounds, principalsIn } from "./bounds.js";
import type { Guard } from "./guard.js";
import { type Identity, ownPrincipalsOf, type Principal } from "./membership.js";
import { untimed } from "./timed.js";
import { isFact, partsOf, type UserDirectory } from "./user-directory.js";

/** Everyone who signs in as one user, or as no listed user, or not at all: with any facts, and at any time. */
export type Person = Bounds & { readonly reachable: ReadonlySet<Principal> };

/** Those whom a guard may admit. The value is true for those whom it always does. */
export type Admitted = ReadonlyMap<Person, boolean>;

/**
 * Quick bounds on whom a guard admits, for callers with too many guards to search each combination. It may say "perhaps"
 * where `VisitorSearch` is sure, and never the other way round.
 */
export class Crowd {
  readonly #people: readonly Person[];
  readonly #byPrincipal: ReadonlyMap<Principal, readonly { person: Person }[]>;
  /** Stands for each person whom a guard does not name. */
  readonly #unnamed: Person;
  /** The groups that a fact leads to. */
  readonly #openGroups: ReadonlySet<Principal>;

  constructor(private readonly directory: UserDirectory) {
    const facts = directory.groups.flatMap(({ members }) => members.map(untimed)).filter(this.#isOpenFact);
    this.#openGroups = directory.graph.above(facts).all;
    // A user who is disabled, or outside their dates, is the anonymous visitor.
    const identities = [null, { name: null, emails: [] }, ...directory.enabledUsers];
    this.#people = identities.map((each: Omit<Identity, "trusted"> | null) =>
      this.#personWith(ownPrincipalsOf(each && { name: each.name, emails: each.emails, trusted: false })),
    );
    this.#unnamed = this.#personWith(["everyone"]);
    const held = this.#people.flatMap((person) => [...person.reachable].map((who) => ({ who, person })));
    this.#byPrincipal = groupBy(held, ({ who }) => who);
  }

  admittedBy(guard: Guard): Admitted {
    const named = [...principalsIn(guard)].filter((who) => who !== "everyone");
    const worthAsking =
      admitsWithin(guard, this.#unnamed) === false
        ? named.flatMap((who) => this.#byPrincipal.get(who) ?? []).map(({ person }) => person)
        : this.#people;
    const answers = worthAsking.map((person) => [person, admitsWithin(guard, person)] as const);
    return new Map(answers.flatMap(([person, answer]) => (answer === false ? [] : [[person, answer === true]])));
  }

  /** Whoever has a listed user's address is that user. */
  readonly #isOpenFact = memoize((who: Principal): boolean => {
    const { kind, name: email } = partsOf(who);
    return isFact(who) && !(kind === "email" && this.directory.accountOf({ by: "email", email }));
  });

  #personWith(own: readonly Principal[]): Person {
    const { graph } = this.directory;
    const reachable = graph.above(own).all;
    const mayHave = (who: Principal): boolean =>
      reachable.has(who) || this.#openGroups.has(who) || this.#isOpenFact(who);
    const certain = new Set(own);
    for (const member of certain) {
      for (const { group, list, window } of graph.entriesNaming(member)) {
        if (list === "members" && window === ALWAYS && !graph.group(group)?.except.map(untimed).some(mayHave)) {
          certain.add(group);
        }
      }
    }
    return { reachable, certain, possible: { has: (who) => mayHave(untimed(who)) } };
  }
}
