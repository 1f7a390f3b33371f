import type { Guard, Rule } from "../acl/guard.js";
import { Membership, type Principal } from "../acl/membership.js";
import { Timeline } from "../acl/timeline.js";
import { type SignInIdentity, UserDirectory } from "../acl/user-directory.js";
import { VisitorSearch, type Witness } from "../acl/visitor-search.js";
import { ALWAYS, joined, type TimeWindow, without } from "../base/time-window.js";
import type { User, WikiGroup } from "./people.js";

/** A wiki's users and groups. */
export class WikiDirectory extends UserDirectory<User, WikiGroup> {
  readonly #membership = new Membership(this.groups);
  #search: VisitorSearch | undefined;

  constructor(
    users: readonly User[],
    groups: readonly WikiGroup[],
    /** Those who hold every right by the dialect's own rules, such as TWiki's super admin group. */
    readonly engineAdmins: readonly Rule[] = [],
  ) {
    super(users, groups);
  }

  /** Groups included. `trusted` means signed in by HTTP Basic. */
  principalsOf(person: SignInIdentity, trusted = false, time = Date.now()): ReadonlySet<Principal> {
    return this.#membership.principalsOf(this.identityOf(person, trusted, time), [], time);
  }

  /** Someone whom the guard admits, out of all possible visitors and at any time `within`. */
  findVisitor(guard: Guard, within: TimeWindow = ALWAYS): Witness | undefined {
    this.#search ??= new VisitorSearch([this]);
    return this.#search.find([guard], within);
  }

  /** The times at which the guard admits no visitor at all. Each one who is found rules out all of their own times. */
  whenNobodyPasses(guard: Guard): TimeWindow[] {
    const [pending, found] = [[ALWAYS], [] as TimeWindow[]];
    for (const window of pending) {
      const witness = this.findVisitor(guard, window);
      if (!witness) found.push(window);
      else if (witness.person)
        pending.push(...without([window], new Timeline(this, witness.person, witness.facts).whenAdmitted(guard)));
    }
    return joined(found);
  }
}
