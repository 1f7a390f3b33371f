import { ALWAYS, isOpenAt, type TimeWindow } from "../base/time-window.js";
import type { Guard } from "./guard.js";
import type { Group, Principal, Principals } from "./membership.js";
import { PrincipalsAt, timedParts, untimed } from "./timed.js";

/** The principals that a partly known visitor has for certain, and those that they may have. */
export type Bounds<Held = Principals> = { readonly certain: Held; readonly possible: Held };

/** `through` gives, for each group, the member by which it was reached. */
type Reached = { readonly all: PrincipalsAt; readonly through: ReadonlyMap<Principal, Principal> };

type GroupEntry = { readonly group: Principal; readonly list: "members" | "except"; readonly window: TimeWindow };

/** Group membership for a partly known visitor. For one who is wholly known, it agrees with `Membership`. */
export class GroupGraph {
  readonly #groups = new Map<Principal, Group>();
  readonly #entries = new Map<Principal, GroupEntry[]>();

  constructor(groups: readonly Group[]) {
    for (const group of groups) {
      this.#groups.set(`group:${group.name}`, group);
      for (const list of ["members", "except"] as const) {
        for (const { who, window } of group[list].map(timedParts)) {
          const entries = this.#entries.get(who) ?? [];
          entries.push({ group: `group:${group.name}`, list, window });
          this.#entries.set(who, entries);
        }
      }
    }
  }

  entriesNaming(principal: Principal): readonly GroupEntry[] {
    return this.#entries.get(principal) ?? [];
  }

  group(principal: Principal): Group | undefined {
    return this.#groups.get(principal);
  }

  /** The principals themselves, and all that the groups among them name, at any depth and any time. */
  below(principals: Iterable<Principal>): Set<Principal> {
    const found = new Set(principals);
    for (const principal of found) {
      const { members = [], except = [] } = this.#groups.get(principal) ?? {};
      for (const next of members) found.add(untimed(next));
      for (const next of except) found.add(untimed(next));
    }
    return found;
  }

  /** The principals themselves and every group that lists them, at any depth and any time, with the windows of those entries. */
  above(principals: Iterable<Principal>): { all: Set<Principal>; windows: TimeWindow[] } {
    const [all, windows] = [new Set(principals), [] as TimeWindow[]];
    for (const member of all) {
      for (const { group, list, window } of this.entriesNaming(member)) {
        if (list === "members") all.add(group);
        if (window !== ALWAYS) windows.push(window);
      }
    }
    return { all, windows };
  }

  /** The visitor has all of `held`, and any part of `open`. Each round settles one more layer of `except`. */
  bounds(time: number, held: readonly Principal[], open: readonly Principal[] = []): Bounds<PrincipalsAt> {
    let certain = new PrincipalsAt(time, []);
    for (;;) {
      const possible = this.reach(time, [...held, ...open], certain).all;
      const next = this.reach(time, held, possible).all;
      if (next.size === certain.size) return { certain, possible };
      certain = next;
    }
  }

  /** `own` and the groups that contain it, at any depth. A group whose `except` names one of `excluded` is skipped. */
  reach(time: number, own: readonly Principal[], excluded: Principals): Reached {
    const all = new PrincipalsAt(time, own);
    const through = new Map<Principal, Principal>();
    for (const member of all) {
      for (const { group, list, window } of this.entriesNaming(member)) {
        if (list === "except" || !isOpenAt(window, time) || all.has(group)) continue;
        if (this.#groups.get(group)?.except.some((who) => excluded.has(who))) continue;
        all.add(group);
        through.set(group, member);
      }
    }
    return { all, through };
  }
}

/** Whether a guard admits every visitor within the bounds (true), none (false), or only some (null). */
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

/** Every principal that a guard's rules name, at any time. */
export function principalsIn(guard: Guard, found = new Set<Principal>()): Set<Principal> {
  if (guard.kind === "rules") for (const { who } of guard.rules) found.add(untimed(who));
  else for (const part of guard.kind === "not" ? [guard.of] : guard.of) principalsIn(part, found);
  return found;
}
