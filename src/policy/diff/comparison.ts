import { type Audience, audiencesOf } from "../../acl/audiences.js";
import { effectiveGuard, effectiveRights, type Guards } from "../../acl/can.js";
import type { KnownVisitor } from "../../acl/claim-caveat.js";
import { decidingOrigin } from "../../acl/deciding-rule.js";
import { anyoneOf, type Guard, NO_ONE, not, type Origin } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import { RIGHTS, type Right } from "../../acl/rights.js";
import { type TimedIndex, Timeline, timedIndexOf } from "../../acl/timeline.js";
import { VisitorSearch, type Witness } from "../../acl/visitor-search.js";
import { groupBy, memoize } from "../../base/collections.js";
import { clipped, intervalsOf, isOpenAt, joined, type TimeWindow } from "../../base/time-window.js";
import type { WikiDirectory } from "../../model/directory.js";
import { type Phrase, summariseAudiences } from "./audience-summary.js";
import type { Pair } from "./pairs.js";

export type Effect = "gain" | "loss";

/** These audiences gain or lose one right on an item. */
export type Finding = {
  readonly effect: Effect;
  readonly right: Right;
  readonly who: Phrase;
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

type Affected = { readonly row: Audience; readonly windows: readonly TimeWindow[] };

const UNREADABLE: Guards = { read: NO_ONE };

/** Compares the rights on items under the people of two revisions, at all times `toCome`. */
export class Comparison {
  readonly #table = new GuardTable();
  readonly #audiences: readonly Audience[];
  /** The rows whose principals changed. For the rest, equal guards give equal answers. */
  readonly #altered: readonly Audience[];
  readonly #timelinesOf: (visitor: KnownVisitor) => { readonly before: Timeline; readonly after: Timeline };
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
  ) {
    const guards = new Set(pairs.flatMap((pair) => [pair.before ?? UNREADABLE, pair.after ?? UNREADABLE]));
    this.#audiences = audiencesOf(
      [before, after],
      [...guards].flatMap((each) => Object.values(each)),
    );
    this.#timelinesOf = memoize(({ person, facts }: KnownVisitor) => ({
      before: new Timeline(before, person, facts),
      after: new Timeline(after, person, facts),
    }));
    this.#altered = this.#audiences.filter((row) => {
      const timelines = this.#timelinesOf(row);
      return !timelines.before.equals(timelines.after, toCome);
    });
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
    const sides = { before, after, timed: timedIndexOf([...Object.values(before), ...Object.values(after)]) };
    const cellsOf = memoize((row: Audience) => this.#cellsOf(row, sides));
    const isSame = this.#numbersOf(before) === this.#numbersOf(after);
    const changed = (isSame ? this.#altered : this.#audiences).filter((row) =>
      cellsOf(row).some((cell) => cell.before.join() !== cell.after.join()),
    );
    if (isSame && changed.length === 0 && !this.#haveGroupsChanged) return [];

    return (["gain", "loss"] as const).flatMap((effect) =>
      RIGHTS.flatMap((right): Finding[] => {
        const affected = changed
          .map((row) => ({ row, windows: whenAffected(cellsOf(row), effect, right) }))
          .filter(({ windows }) => windows.length > 0);
        if (affected.length === 0)
          return item.status === "kept" ? this.#findingOutsideMatrix(effect, right, sides) : [];
        const guard = item.kind === "page" && after[right] ? effectiveGuardIn(after, right) : undefined;
        return this.#byWindows(affected, effect).map((same): Finding => {
          const [{ row: first, windows }] = same;
          const startOf = new Map(same.map((each) => [each.row, each.windows[0]?.from]));
          const time = startOf.get(first) ?? this.toCome.from;
          const principalsOf = (row: Audience) => this.#timelineFor(row, effect).at(startOf.get(row) ?? time);
          // Those who had the right already are no exception to "everyone gains", nor those who never did to "everyone loses".
          const isException = (row: Audience): boolean =>
            !startOf.has(row) &&
            cellsOf(row).some(
              (cell) => isOpenAt(cell.window, time) && cell.after.includes(right) === (effect === "loss"),
            );
          const rows = [...startOf.keys()];
          const standsForOthers = rows.some(({ kind }) => kind === "group" || kind === "signed-in");
          const who = summariseAudiences(
            rows,
            standsForOthers ? this.#audiences.filter(isException) : [],
            principalsOf,
          );
          const rule = guard ? decidingOrigin(guard, this.#timelinesOf(first).after.at(time)) : null;
          return { effect, right, who, audiences: rows.map(({ id }) => id), windows, rule };
        });
      }),
    );
  }

  #cellsOf(visitor: KnownVisitor, sides: Sides): Cell[] {
    const { before, after } = this.#timelinesOf(visitor);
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

  /** In the revision in which they hold the right. */
  #timelineFor(row: Audience, effect: Effect): Timeline {
    return this.#timelinesOf(row)[effect === "gain" ? "after" : "before"];
  }

  /**
   * Groups the rows by when they are affected; the first of each says when. Someone who is affected only as one of a
   * group, for as long as they are in it, goes with that group. Otherwise each member's dates would make a line.
   */
  #byWindows(affected: readonly Affected[], effect: Effect): [Affected, ...Affected[]][] {
    const keyOf = ({ windows }: Affected): string => JSON.stringify(windows);
    const byWindows = groupBy(affected, keyOf);
    if (byWindows.size === 1) return [...byWindows.values()];
    const groups = affected.filter(({ row }) => !row.trusted && (row.kind === "group" || row.kind === "signed-in"));
    const standsFor = (group: Affected, { row, windows }: Affected): boolean => {
      const who = group.row.kind === "group" ? (`group:${group.row.name}` as const) : "signed-in";
      const asMember = this.#timelineFor(row, effect).whenAdmitted(anyoneOf([who]), this.toCome);
      return JSON.stringify(group.windows.flatMap((window) => clipped(asMember, window))) === JSON.stringify(windows);
    };
    const outerOf = memoize(
      (each: Affected) => (each.row.kind === "user" && groups.find((group) => standsFor(group, each))) || each,
    );
    const outerFirst = affected.toSorted((a, b) => Number(outerOf(a) !== a) - Number(outerOf(b) !== b));
    return [...groupBy(outerFirst, (each) => keyOf(outerOf(each))).values()];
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
    const windows = person ? whenAffected(this.#cellsOf({ person, facts }, sides), effect, right) : [this.toCome];
    return [{ effect, right, who: [{ name }], audiences: [], windows, rule: null }];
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
