import type { Guard, Rule } from "../acl/guard.js";
import { Membership, type Principal } from "../acl/membership.js";
import { UserDirectory } from "../acl/user-directory.js";
import { VisitorSearch, type Witness } from "../acl/visitor-search.js";
import type { User, WikiGroup } from "./people.js";

/** Someone who is signed in. `trusted` means by HTTP Basic. */
export type Visitor = { readonly name: string; readonly trusted?: boolean };

/** A wiki's users and groups. */
export class WikiDirectory extends UserDirectory<User, WikiGroup> {
  readonly #membership = new Membership(this.groups);
  #search: VisitorSearch | undefined;

  constructor(
    users: readonly User[],
    groups: readonly WikiGroup[],
    /** Those whom a dialect's engine lets in everywhere, besides the site's admins. */
    readonly engineAdmins: readonly Rule[] = [],
  ) {
    super(users, groups);
  }

  /** A disabled user cannot sign in, and so counts as anonymous. An unlisted one is just signed in. */
  principalsOf(visitor: Visitor | null): ReadonlySet<Principal> {
    const user = visitor ? this.user(visitor.name) : undefined;
    if (!visitor || user?.disabled) return this.#membership.principalsOf(null);
    const trusted = visitor.trusted === true;
    return this.#membership.principalsOf({ name: user?.name ?? null, emails: user?.emails ?? [], trusted });
  }

  /** Someone whom the guard admits, out of all possible visitors. */
  findVisitor(guard: Guard): Witness | undefined {
    this.#search ??= new VisitorSearch([this]);
    return this.#search.find(guard);
  }
}
