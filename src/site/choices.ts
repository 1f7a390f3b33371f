import { type Admitted, Crowd, type Person } from "../acl/crowd.js";
import { allOf, anyOf, type Guard, not } from "../acl/guard.js";
import { EVERYONE, GuardTable } from "../acl/guard-table.js";
import { lazy } from "../base/collections.js";
import type { Rules } from "../model/rules.js";

/** A null guard means every reader. */
type Choice<Option> = {
  readonly option: Option;
  /** Who gets this option. */
  readonly when: Guard | null;
  /** Who gets none of the earlier ones, and so tries this one. */
  readonly reached: Guard | null;
};

/** `otherwise` is who gets no option: null for every reader, undefined for none. */
export type Choices<Option> = { readonly choices: readonly Choice<Option>[]; readonly otherwise?: Guard | null };

/** A list of up to this many options is cheaper to keep whole than to narrow down. */
const SHORT_LIST = 8;

/** Gives each visitor the first option whose guard admits them. To them, the other options might as well not exist. */
export class Chooser {
  readonly #guards = new GuardTable();
  readonly #crowd = lazy(() => new Crowd(this.directory));
  readonly #admitted: Admitted[] = [];
  readonly #isPossible: boolean[] = [];

  constructor(private readonly directory: Rules["directory"]) {}

  /**
   * `readers` are all the visitors in question: an option that they all pass ends the list. If `count`, which is about
   * how many options there are, is large, those that no reader would get are left out. Each that stays keeps its guard.
   */
  first<Option>(
    options: Iterable<Option>,
    guardOf: (option: Option) => Guard,
    readers: Guard,
    count = 0,
  ): Choices<Option> {
    const choices: Choice<Option>[] = [];
    const earlier = new Disjunction();
    const taken = new Set<number>();
    // A section's readers pass the guard of each passage around it.
    const passed = new Set([EVERYONE, ...conjunctsOf(readers).map((guard) => this.#guards.add(guard))]);
    const unserved = count > SHORT_LIST ? new Set(this.#admittedBy(readers).keys()) : null;
    for (const option of options) {
      const guard = guardOf(option);
      const number = this.#guards.add(guard);
      if (taken.has(number)) continue;
      // The first option always stays, so that the author is told if no reader can have it.
      if (unserved && !serveSome(unserved, this.#admittedBy(guard)) && choices.length > 0) continue;
      const reached = earlier.negation;
      if (passed.has(number)) return { choices: [...choices, { option, when: reached, reached }] };
      choices.push({ option, when: both(guard, reached), reached });
      taken.add(number);
      earlier.add(guard);
      if (unserved && (unserved.size === 0 || (choices.length === 1 && this.#admitsAll(guard, readers)))) break;
    }
    return { choices, otherwise: earlier.negation };
  }

  #admittedBy(guard: Guard): Admitted {
    const number = this.#guards.add(guard);
    this.#admitted[number] ??= this.#crowd().admittedBy(guard);
    return this.#admitted[number];
  }

  /** The exact answer, which takes claims and share links into account. */
  #admitsAll(guard: Guard, readers: Guard): boolean {
    const refused = allOf([readers, not(guard)]);
    const number = this.#guards.add(refused);
    this.#isPossible[number] ??= this.directory.findVisitor(refused) !== undefined;
    return !this.#isPossible[number];
  }
}

/** Whether an option may serve any of the `unserved`. Those whom it always serves are taken out. */
function serveSome(unserved: Set<Person>, admitted: Admitted): boolean {
  let isWanted = false;
  for (const person of unserved.size < admitted.size ? unserved : admitted.keys()) {
    if (!unserved.has(person) || !admitted.has(person)) continue;
    isWanted = true;
    if (admitted.get(person)) unserved.delete(person);
  }
  return isWanted;
}

/** An "or" that grows. Its guards are gathered in a shallow tree, so that each state shares most of the one before. */
class Disjunction {
  /** Each guard on a level stands for `SHORT_LIST` of the level below. */
  readonly #levels: Guard[][] = [];

  add(guard: Guard, depth = 0): void {
    const level = [...(this.#levels[depth] ?? []), guard];
    this.#levels[depth] = level.length < SHORT_LIST ? level : [];
    if (level.length === SHORT_LIST) this.add(anyOf(level), depth + 1);
  }

  /** Null while it is empty. */
  get negation(): Guard | null {
    return this.#levels.length === 0 ? null : not(anyOf(this.#levels.flat()));
  }
}

function conjunctsOf(guard: Guard): Guard[] {
  return guard.kind === "all" ? [guard, ...guard.of.flatMap(conjunctsOf)] : [guard];
}

export function both(guard: Guard, other: Guard | null): Guard {
  return other ? allOf([guard, other]) : guard;
}
