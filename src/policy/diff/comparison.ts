import { type Audience, audiencesOf } from "../../acl/audiences.js";
import { effectiveGuard, effectiveRights, type Guards } from "../../acl/can.js";
import { decidingOrigin } from "../../acl/deciding-rule.js";
import { anyoneOf, type Guard, NO_ONE, not, type Origin } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import type { Principals } from "../../acl/membership.js";
import { RIGHTS, type Right } from "../../acl/rights.js";
import { entriesIn, untimed } from "../../acl/timed.js";
import { type TimedIndex, type Timeline, timedIndexOf } from "../../acl/timeline.js";
import { VisitorSearch, type Witness } from "../../acl/visitor-search.js";
import { entryOf, groupBy, memoize } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import { intervalsOf, isOpenAt, joined, type TimeWindow } from "../../base/time-window.js";
import type { WikiDirectory } from "../../model/directory.js";
import { type Party, summariseAudiences } from "./audience-summary.js";
import { type Cohort, Cohorts, type Timelines } from "./cohorts.js";
import type { Pair } from "./pairs.js";

export type Effect = "gain" | "loss";

/** These audiences gain or lose one right on an item. */
export type Finding = {
  readonly effect: Effect;
  readonly right: Right;
  readonly who: readonly Party[];
  /** Ids of the matrix's rows. Empty where only someone with several addresses or claims at once is affected. */
  readonly audiences: readonly string[];
  /** When, in order. */
  readonly windows: readonly TimeWindow[];
  /** The rule that then decides. */
  readonly rule: Origin | null;
};

/** The guards of an item in each revision. */
type Sides = { readonly before: Guards; readonly after: Guards; readonly timed: TimedIndex };

/** A visitor's rights in each revision, for as long as neither changes. */
type Cell = { readonly window: TimeWindow; readonly before: readonly Right[]; readonly after: readonly Right[] };

/** What holds for a cohort on one item. */
type Outcome = { readonly cohort: Cohort; readonly cells: readonly Cell[] };

type Affected = { readonly cohort: Cohort; readonly windows: readonly TimeWindow[] };

/** A finding before it is known which right it is about. `first` is someone whom it affects, at that time. */
type Summary = Pick<Finding, "who" | "audiences" | "windows"> & { readonly first: Principals };

const UNREADABLE: Guards = { read: NO_ONE };

/** Compares the rights on items under the people of two revisions, at all times `toCome`. */
export class Comparison {
  readonly #table = new GuardTable();
  readonly #position: (row: Audience) => number;
  readonly #cohorts: Cohorts;
  readonly #search: VisitorSearch;
  readonly #haveGroupsChanged: boolean;
  readonly #numbersOf = memoize((guards: Guards) =>
    RIGHTS.map((right) => guards[right] && this.#table.add(guards[right])).join(),
  );
  /** Tells apart guards that are equal but come from different lines, since a finding names its line. */
  readonly #identityOf = memoize((_guards: Guards) => this.#identities++);
  readonly #witnesses = new Map<string, Witness | undefined>();
  #identities = 0;

  constructor(
    before: WikiDirectory,
    after: WikiDirectory,
    pairs: readonly Pair[],
    private readonly toCome: TimeWindow,
    isKnown: (row: Audience) => boolean,
  ) {
    const guards = new Set(pairs.flatMap((pair) => [pair.before ?? UNREADABLE, pair.after ?? UNREADABLE]));
    const rows = audiencesOf(
      [before, after],
      [...guards].flatMap((each) => Object.values(each)),
    ).filter(isKnown);
    const positions = new Map(rows.map((row, position) => [row, position]));
    this.#position = (row) => required(positions.get(row), "a row's position");
    this.#cohorts = new Cohorts(before, after, rows, toCome);
    this.#search = new VisitorSearch([before, after]);
    const groupsOf = ({ groups }: WikiDirectory): string =>
      JSON.stringify(groups.map(({ name, members, except }) => [name, members, except]));
    this.#haveGroupsChanged = groupsOf(before) !== groupsOf(after);
  }

  /** Equal for pairs that have the same findings. */
  signatureOf({ item, before = UNREADABLE, after = UNREADABLE }: Pair): string {
    const rule = item.kind === "page" ? this.#identityOf(after) : "";
    return `${item.status} ${this.#numbersOf(before)} ${this.#numbersOf(after)} ${rule}`;
  }

  findings({ item, before = UNREADABLE, after = UNREADABLE }: Pair): Finding[] {
    const isSame = this.#numbersOf(before) === this.#numbersOf(after);
    if (isSame && !this.#cohorts.isAnyAltered && !this.#haveGroupsChanged) return [];
    const guards = [...Object.values(before), ...Object.values(after)];
    const sides = { before, after, timed: timedIndexOf(guards) };
    const cohorts = this.#cohorts.under(entriesIn(guards).map(untimed));
    const cellsOf = memoize((cohort: Cohort) => this.#cellsOf(cohort, sides));
    const isChanged = (cohort: Cohort): boolean =>
      cellsOf(cohort).some((cell) => cell.before.join() !== cell.after.join());
    const isUnchanged = isSame && !cohorts.some((cohort) => cohort.isAltered && isChanged(cohort));
    if (isUnchanged && !this.#haveGroupsChanged) return [];
    const outcomes = isUnchanged ? [] : cohorts.map((cohort) => ({ cohort, cells: cellsOf(cohort) }));

    // Most rights go together, and those are summed up once.
    const lists = new Map(
      outcomes
        .flatMap(({ cells }) => cells.flatMap((cell) => [cell.before, cell.after]))
        .map((list) => [list.join(), list]),
    );
    const summaries = new Map<string, Summary[]>();
    return (["gain", "loss"] as const).flatMap((effect) =>
      RIGHTS.flatMap((right): Finding[] => {
        const key = `${effect} ${Array.from(lists.values(), (list) => list.includes(right))}`;
        const found = summaries.get(key) ?? this.#summarise(outcomes, effect, right);
        summaries.set(key, found);
        if (found.length === 0) return item.status === "kept" ? this.#findingOutsideMatrix(effect, right, sides) : [];
        const guard = item.kind === "page" && after[right] ? effectiveGuardIn(after, right) : undefined;
        return found.map(({ first, ...summary }) => ({
          effect,
          right,
          ...summary,
          rule: guard ? decidingOrigin(guard, first) : null,
        }));
      }),
    );
  }

  #cellsOf({ before, after }: Timelines, sides: Sides): Cell[] {
    const intervals = intervalsOf(
      [...before.windowsUnder(sides.timed), ...after.windowsUnder(sides.timed)],
      this.toCome,
    );
    return intervals.map((window) => ({
      window,
      before: effectiveRights(sides.before, before.at(window.from)),
      after: effectiveRights(sides.after, after.at(window.from)),
    }));
  }

  /** One for each set of times at which some rows are affected. */
  #summarise(outcomes: readonly Outcome[], effect: Effect, right: Right): Summary[] {
    const affected = outcomes
      .map(({ cohort, cells }) => ({ cohort, windows: whenAffected(cells, effect, right) }))
      .filter(({ windows }) => windows.length > 0);
    const holding = ({ before, after }: Timelines): Timeline => (effect === "gain" ? after : before);
    const startOf = ({ windows }: Affected): number => entryOf(windows, 0).from;
    const byOrder = (a: Audience, b: Audience): number => this.#position(a) - this.#position(b);
    return this.#byWindows(affected, holding).map((same) => {
      const [leader] = same;
      const time = startOf(leader);
      const principals = new Map<Audience, Principals>();
      const rowsOf = (cohort: Cohort, at: number): readonly Audience[] => {
        for (const row of cohort.rows) principals.set(row, holding(cohort).at(at));
        return cohort.rows;
      };
      const rows = same.flatMap((each) => rowsOf(each.cohort, startOf(each))).sort(byOrder);
      // Those who had the right already are no exception to "everyone gains", nor those who never did to "everyone loses".
      const isException = ({ cohort, cells }: Outcome): boolean =>
        !principals.has(cohort.rows[0]) &&
        cells.some((cell) => isOpenAt(cell.window, time) && cell.after.includes(right) === (effect === "loss"));
      const standsForOthers = rows.some(({ kind }) => kind === "group" || kind === "signed-in");
      const exceptions = standsForOthers
        ? outcomes.filter(isException).flatMap(({ cohort }) => rowsOf(cohort, time))
        : [];
      const who = summariseAudiences(rows, exceptions.sort(byOrder), (row) =>
        required(principals.get(row), "a row's principals"),
      );
      const first = same.reduce((one, other) => (byOrder(other.cohort.rows[0], one.cohort.rows[0]) < 0 ? other : one));
      return {
        who,
        audiences: rows.map(({ id }) => id),
        windows: leader.windows,
        first: first.cohort.after.at(startOf(first)),
      };
    });
  }

  /**
   * Groups the cohorts by when they are affected; the first of each says when. Users who are affected only as members of
   * a group, for as long as they are in it, go with that group. Otherwise each member's dates would make a line.
   */
  #byWindows(affected: readonly Affected[], holding: (cohort: Cohort) => Timeline): [Affected, ...Affected[]][] {
    const keyOf = (windows: readonly TimeWindow[]): string =>
      windows.map(({ from, until }) => `${from} ${until}`).join();
    const groups = affected.flatMap(({ cohort, windows }) => {
      const [{ kind, name, trusted }] = cohort.rows;
      if (trusted || (kind !== "group" && kind !== "signed-in")) return [];
      return { members: anyoneOf([kind === "group" ? `group:${name}` : kind]), windows };
    });
    const listedAt = ({ cohort, windows }: Affected): readonly TimeWindow[] => {
      const explains = (group: (typeof groups)[number]): boolean =>
        keyOf(group.windows.flatMap((window) => holding(cohort).whenAdmitted(group.members, window))) ===
        keyOf(windows);
      return (cohort.rows[0].kind === "user" && groups.find(explains)?.windows) || windows;
    };
    const usersLast = affected.toSorted(
      (a, b) => Number(a.cohort.rows[0].kind === "user") - Number(b.cohort.rows[0].kind === "user"),
    );
    return [...groupBy(usersLast, (each) => keyOf(listedAt(each))).values()];
  }

  /** Searches for an affected visitor whom no row of the matrix describes, such as one with two claims at once. */
  #findingOutsideMatrix(effect: Effect, right: Right, sides: Sides): Finding[] {
    const [had, has] = [effectiveGuardIn(sides.before, right), effectiveGuardIn(sides.after, right)];
    const key = `${effect} ${this.#table.add(had)} ${this.#table.add(has)}`;
    if (this.#table.add(had) === this.#table.add(has) && !this.#haveGroupsChanged) return [];
    if (!this.#witnesses.has(key)) {
      this.#witnesses.set(key, this.#search.find(effect === "gain" ? [not(had), has] : [had, not(has)], this.toCome));
    }
    const witness = this.#witnesses.get(key);
    if (!witness) return [];
    const { description: name, person, facts } = witness;
    const windows = person
      ? whenAffected(this.#cellsOf(this.#cohorts.timelinesOf({ person, facts }), sides), effect, right)
      : [this.toCome];
    return [{ effect, right, who: [{ kind: "described", name, trusted: false }], audiences: [], windows, rule: null }];
  }
}

function whenAffected(cells: readonly Cell[], effect: Effect, right: Right): TimeWindow[] {
  const isAffected = ({ before, after }: Cell): boolean =>
    before.includes(right) === (effect === "loss") && after.includes(right) === (effect === "gain");
  return joined(cells.filter(isAffected).map(({ window }) => window));
}

function effectiveGuardIn(guards: Guards, right: Right): Guard {
  return effectiveGuard(right, (each) => guards[each] ?? NO_ONE);
}
