import { admits, type Guard } from "../acl/guard.js";
import { foldName } from "../acl/names.js";
import { type Identity, Membership, type Principal } from "../acl/visitor.js";
import type { WikiGroup } from "./groups.js";
import type { User } from "./users.js";

/** Someone who is signed in. `trusted` means by HTTP Basic. */
export type Visitor = { readonly name: string; readonly trusted?: boolean };

export type Example = { readonly description: string; readonly principals: ReadonlySet<Principal> };

/** A wiki's users and groups. */
export class Directory {
  readonly #byName = new Map<string, User>();
  readonly #membership: Membership;
  #examples: readonly Example[] | undefined;

  constructor(
    readonly users: readonly User[],
    readonly groups: readonly WikiGroup[],
  ) {
    for (const user of users) this.#byName.set(foldName(user.name), user);
    for (const user of users) this.#byName.set(user.name, user);
    this.#membership = new Membership(groups);
  }

  user(name: string): User | undefined {
    return this.#byName.get(name.normalize("NFC")) ?? this.#byName.get(foldName(name));
  }

  /** A disabled user cannot sign in, and so counts as anonymous. An unlisted one is just signed in. */
  principalsOf(visitor: Visitor | null): ReadonlySet<Principal> {
    const user = visitor ? this.user(visitor.name) : undefined;
    if (!visitor || user?.disabled) return this.#membership.principalsOf(null);
    const trusted = visitor.trusted === true;
    return this.#membership.principalsOf({ name: user?.name ?? null, emails: user?.emails ?? [], trusted });
  }

  /** Someone whom the guard admits, to show in a warning. */
  findVisitor(guard: Guard): Example | undefined {
    this.#examples ??= this.#listExamples();
    return this.#examples.find(({ principals }) => admits(guard, principals));
  }

  #listExamples(): Example[] {
    const addresses = this.groups
      .flatMap(({ members, except }) => [...members, ...except])
      .flatMap((who) => (who.startsWith("email:") ? [who.slice("email:".length)] : []));
    const people: [string, Omit<Identity, "trusted">][] = this.users
      .filter(({ disabled }) => !disabled)
      .map((user) => [user.name, user]);
    for (const address of new Set(addresses)) people.push([`someone at ${address}`, { name: null, emails: [address] }]);
    people.push(["anyone who is signed in", { name: null, emails: [] }]);
    return [
      { description: "an anonymous visitor", principals: this.#membership.principalsOf(null) },
      ...[false, true].flatMap((trusted) =>
        people.map(([description, { name, emails }]) => ({
          description: trusted ? `${description} (by HTTP Basic)` : description,
          principals: this.#membership.principalsOf({ name, emails, trusted }),
        })),
      ),
    ];
  }
}
