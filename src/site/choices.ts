import { allOf, anyOf, type Guard, not } from "../acl/guard.js";
import { EVERYONE, GuardTable } from "../acl/guard-table.js";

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

/** Gives each visitor the first option whose guard admits them. To them, the other options might as well not exist. */
export class Chooser {
  readonly #guards = new GuardTable();

  /** `readers` are all the visitors in question: an option that they all pass ends the list. */
  first<Option>(options: Iterable<Option>, guardOf: (option: Option) => Guard, readers: Guard): Choices<Option> {
    const choices: Choice<Option>[] = [];
    const earlier = new Map<number, Guard>();
    const missedEarlier = (): Guard | null => (earlier.size === 0 ? null : not(anyOf(earlier.values())));
    // A section's readers pass the guard of each passage around it.
    const passed = new Set([EVERYONE, ...conjunctsOf(readers).map((guard) => this.#guards.add(guard))]);
    for (const option of options) {
      const guard = guardOf(option);
      const number = this.#guards.add(guard);
      if (earlier.has(number)) continue;
      const reached = missedEarlier();
      if (passed.has(number)) return { choices: [...choices, { option, when: reached, reached }] };
      choices.push({ option, when: both(guard, reached), reached });
      earlier.set(number, guard);
    }
    return { choices, otherwise: missedEarlier() };
  }
}

function conjunctsOf(guard: Guard): Guard[] {
  return guard.kind === "all" ? [guard, ...guard.of.flatMap(conjunctsOf)] : [guard];
}

export function both(guard: Guard, other: Guard | null): Guard {
  return other ? allOf([guard, other]) : guard;
}
