import type { Guard } from "./guard.js";
import type { Group, Principal } from "./membership.js";

/** What a partly known visitor counts as for certain, and what they might. */
export type Bounds = { readonly certain: ReadonlySet<Principal>; readonly possible: ReadonlySet<Principal> };

type Mention = { readonly group: Principal; readonly list: "members" | "except" };

/** Group membership for a visitor of whom only part is known. With nothing left open, it agrees with `Membership`. */
export class GroupGraph {
  readonly #groups = new Map<Principal, Group>();
  readonly #mentions = new Map<Principal, Mention[]>();

  constructor(groups: readonly Group[]) {
    for (const group of groups) {
      this.#groups.set(`group:${group.name}`, group);
      for (const list of ["members", "except"] as const) {
        for (const who of group[list]) {
          const mentions = this.#mentions.get(who) ?? [];
          mentions.push({ group: `group:${group.name}`, list });
          this.#mentions.set(who, mentions);
        }
      }
    }
  }

  mentionsOf(principal: Principal): readonly Mention[] {
    return this.#mentions.get(principal) ?? [];
  }

  group(principal: Principal): Group | undefined {
    return this.#groups.get(principal);
  }

  /** The principals themselves, and all that the groups among them name, at any depth. */
  below(principals: Iterable<Principal>): Set<Principal> {
    const found = new Set(principals);
    for (const principal of found) {
      const { members = [], except = [] } = this.#groups.get(principal) ?? {};
      for (const next of members) found.add(next);
      for (const next of except) found.add(next);
    }
    return found;
  }

  /** Each round settles one more layer of `except`, and can only draw the bounds closer. */
  bounds(held: readonly Principal[], open: readonly Principal[] = []): Bounds {
    let certain = new Set<Principal>();
    for (;;) {
      const possible = this.reach([...held, ...open], certain).all;
      const next = this.reach(held, possible).all;
      if (next.size === certain.size) return { certain, possible };
      certain = next;
    }
  }

  /** The groups that `own` leads to, but for those that leave out one of `barring`, and the member that led to each. */
  reach(own: readonly Principal[], barring: ReadonlySet<Principal>) {
    const all = new Set(own);
    const through = new Map<Principal, Principal>();
    for (const member of all) {
      for (const { group, list } of this.mentionsOf(member)) {
        if (list === "except" || all.has(group)) continue;
        if (this.#groups.get(group)?.except.some((who) => barring.has(who))) continue;
        all.add(group);
        through.set(group, member);
      }
    }
    return { all, through };
  }
}

/** Whether a guard admits every visitor within the bounds (true), none (false), or it is too early to say (null). */
export function admitsWithin(guard: Guard, bounds: Bounds): boolean | null {
  if (guard.kind === "rules") {
    const answers = new Set<boolean>();
    const settled = guard.rules.some(({ who, allow }) => {
      if (bounds.possible.has(who)) answers.add(allow);
      return bounds.certain.has(who);
    });
    if (!settled) answers.add(false);
    return answers.size === 1 ? answers.has(true) : null;
  }
  if (guard.kind === "not") {
    const inner = admitsWithin(guard.of, bounds);
    return inner === null ? null : !inner;
  }
  const decisive = guard.kind === "any";
  const answers = guard.of.map((part) => admitsWithin(part, bounds));
  return answers.includes(decisive) ? decisive : answers.includes(null) ? null : !decisive;
}

/** Every principal that a guard's rules name. */
export function principalsIn(guard: Guard, found = new Set<Principal>()): Set<Principal> {
  if (guard.kind === "rules") for (const { who } of guard.rules) found.add(who);
  else for (const part of guard.kind === "not" ? [guard.of] : guard.of) principalsIn(part, found);
  return found;
}
