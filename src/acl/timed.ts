// Time is membership. An entry with dates, in a rule or a group, names a timed principal: a group with one member and a
// window. Its name holds both, so it means the same in every revision of a wiki, and needs no table.

import { memoize } from "../base/collections.js";
import { ALWAYS, isAlways, isOpenAt, overlapOf, type TimeWindow } from "../base/time-window.js";
import type { Guard, Rule } from "./guard.js";
import type { Group, Principal, Principals } from "./membership.js";

/** `who` is never timed itself. */
export type TimedParts = { readonly who: Principal; readonly window: TimeWindow };

/** Those who are `who` while the window is open. Null if `who` is timed already, and the two windows never meet. */
export function timed(who: Principal, window: TimeWindow): Principal | null {
  const own = timedParts(who);
  const open = overlapOf(own.window, window);
  return open && (isAlways(open) ? own.who : `timed:${open.from}:${open.until}:${own.who}`);
}

function isTimed(who: Principal): boolean {
  return who.startsWith("timed:");
}

const parse = memoize((name: Principal): TimedParts => {
  const [, from, until, ...who] = name.split(":");
  return { who: who.join(":") as Principal, window: { from: Number(from), until: Number(until) } };
});

/** A principal that is not timed is itself, always. */
export function timedParts(who: Principal): TimedParts {
  return isTimed(who) ? parse(who) : { who, window: ALWAYS };
}

export function untimed(who: Principal): Principal {
  return isTimed(who) ? parse(who).who : who;
}

/** A visitor's principals at one time. `has` knows the timed ones too, which are not listed. */
export class PrincipalsAt extends Set<Principal> {
  constructor(
    readonly time: number,
    held: Iterable<Principal>,
  ) {
    super(held);
  }

  override has(who: Principal): boolean {
    return this.#hasAt(who, this.time);
  }

  /** For another time at which they are in the same groups. */
  at(time: number): Principals {
    return time === this.time ? this : { has: (who) => this.#hasAt(who, time) };
  }

  #hasAt(name: Principal, time: number): boolean {
    if (!isTimed(name)) return super.has(name);
    const { who, window } = parse(name);
    return isOpenAt(window, time) && super.has(who);
  }
}

/** The same rules, in force only while the window is open. */
export function during(window: TimeWindow, rules: readonly Rule[]): readonly Rule[] {
  if (isAlways(window)) return rules;
  return rules.flatMap((rule) => {
    const who = timed(rule.who, window);
    return who === null ? [] : { ...rule, who };
  });
}

/** One list of rules, from a list for each interval. */
export function byInterval(intervals: readonly TimeWindow[], rulesAt: (time: number) => readonly Rule[]): Rule[] {
  return intervals.flatMap((interval) => during(interval, rulesAt(interval.from)));
}

/** Admits everyone while one of the windows is open. */
export function whileOpen(windows: readonly TimeWindow[]): Guard {
  return { kind: "rules", rules: byInterval(windows, () => [{ who: "everyone", allow: true }]) };
}

/** The group as it would be written for one time, with no dates. */
export function groupAt({ name, members, except }: Group, time: number): Group {
  const open = (entries: readonly Principal[]): Principal[] =>
    entries.map(timedParts).flatMap(({ who, window }) => (isOpenAt(window, time) ? who : []));
  return { name, members: open(members), except: open(except) };
}

/** The guard as it would be written for one time, with no dates. */
export function guardAt(guard: Guard, time: number): Guard {
  if (guard.kind === "not") return { kind: "not", of: guardAt(guard.of, time) };
  if (guard.kind !== "rules") return { kind: guard.kind, of: guard.of.map((part) => guardAt(part, time)) };
  const open = guard.rules.filter(({ who }) => isOpenAt(timedParts(who).window, time));
  return { kind: "rules", rules: open.map((rule) => ({ ...rule, who: untimed(rule.who) })) };
}

/** Each principal that the rules of some guards name, with its dates if it has any. */
export function entriesIn(guards: Iterable<Guard>): Principal[] {
  const found = new Set<Principal>();
  const pending = new Set(guards);
  for (const guard of pending) {
    if (guard.kind === "rules") for (const { who } of guard.rules) found.add(who);
    else for (const part of guard.kind === "not" ? [guard.of] : guard.of) pending.add(part);
  }
  return [...found];
}

/** The timed principals that the rules of some guards name, each once. */
export function timedIn(guards: Iterable<Guard>): TimedParts[] {
  return entriesIn(guards).filter(isTimed).map(parse);
}

/** The windows in the rules of some guards. */
export function windowsIn(guards: Iterable<Guard>): TimeWindow[] {
  return timedIn(guards).map(({ window }) => window);
}
