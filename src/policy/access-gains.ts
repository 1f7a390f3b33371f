import { allOf, type Guard, not } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import type { Witness } from "../acl/visitor-search.js";
import type { TimeWindow } from "../base/time-window.js";
import type { Snapshot } from "./snapshot.js";

/** Compares guards across a change, and remembers each answer. */
export class AccessGains {
  readonly #guards = new GuardTable();
  readonly #found = new Map<string, Witness | undefined>();

  constructor(
    private readonly base: Snapshot,
    private readonly head: Snapshot,
    private readonly toCome: TimeWindow,
  ) {}

  /** Equal for guards that say the same thing in the same way, in whichever tree. */
  readonly numberOf = (guard: Guard): number => this.#guards.add(guard);

  /**
   * Someone whom `after` admits and `before` does not, at some time to come. Both guards are evaluated with the old
   * groups, and then both with the new, so a change of members alone is no gain.
   */
  find(before: Guard, after: Guard): Witness | undefined {
    if (this.numberOf(before) === this.numberOf(after)) return undefined;
    const key = `${this.numberOf(before)} ${this.numberOf(after)}`;
    if (!this.#found.has(key)) {
      const gained = allOf([after, not(before)]);
      const findIn = ({ wiki }: Snapshot) => wiki.rules.directory.findVisitor(gained, this.toCome);
      this.#found.set(key, findIn(this.base) ?? findIn(this.head));
    }
    return this.#found.get(key);
  }
}
