import type { Audience } from "../../acl/audiences.js";
import type { KnownVisitor } from "../../acl/claim-caveat.js";
import type { Principal } from "../../acl/membership.js";
import { Timeline } from "../../acl/timeline.js";
import type { UserDirectory } from "../../acl/user-directory.js";
import { groupBy } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import type { TimeWindow } from "../../base/time-window.js";

/** One visitor's principals in each of two revisions. */
export type Timelines = { readonly before: Timeline; readonly after: Timeline };

/** Rows of the matrix that the rules in question cannot tell apart, at any time. The timelines are the first one's. */
export type Cohort = Timelines & {
  readonly rows: readonly [Audience, ...Audience[]];
  /** Whether their principals differ between the revisions. If not, equal guards give them equal answers. */
  readonly isAltered: boolean;
};

const isPersonal = (who: Principal): boolean => /^(user:|email:(?!\*@))/.test(who);

/** Sorts users by their groups, so that an item's rights are worked out for a few cohorts and not for every user. */
export class Cohorts {
  readonly isAnyAltered: boolean;
  readonly #whole: readonly Cohort[];
  readonly #ofRow = new Map<Audience, Cohort>();
  /** Each row as a cohort of its own, by each of its names and addresses. */
  readonly #alone: ReadonlyMap<Principal, readonly { readonly cohort: Cohort }[]>;

  constructor(
    private readonly before: UserDirectory,
    private readonly after: UserDirectory,
    rows: readonly Audience[],
    within: TimeWindow,
  ) {
    const described = rows.map((row) => {
      const timelines = this.timelinesOf(row);
      const sides = [timelines.before.stages(within), timelines.after.stages(within)];
      const cohort: Cohort = {
        ...timelines,
        rows: [row],
        isAltered: JSON.stringify(sides[0]) !== JSON.stringify(sides[1]),
      };
      const shared = sides.map((stages) =>
        stages.map(({ from, principals }) => [from, principals.filter((who) => !isPersonal(who))]),
      );
      const names = new Set(sides.flat().flatMap(({ principals }) => principals.filter(isPersonal)));
      return { row, cohort, names, key: row.kind === "user" ? JSON.stringify([cohort.isAltered, shared]) : row.id };
    });
    this.#whole = Array.from(groupBy(described, ({ key }) => key).values(), ([first, ...rest]) => ({
      ...first.cohort,
      rows: [first.row, ...rest.map(({ row }) => row)],
    }));
    const holders = described.flatMap(({ cohort, names }) => Array.from(names, (who) => ({ who, cohort })));
    this.#alone = groupBy(holders, ({ who }) => who);
    this.isAnyAltered = this.#whole.some(({ isAltered }) => isAltered);
    for (const { row, cohort } of described) this.#ofRow.set(row, cohort);
  }

  timelinesOf({ person, facts }: KnownVisitor): Timelines {
    return { before: new Timeline(this.before, person, facts), after: new Timeline(this.after, person, facts) };
  }

  /** For guards that name these principals. Whoever they name in person is a cohort alone. */
  under(named: Iterable<Principal>): Cohort[] {
    const alone = new Set([...named].flatMap((who) => this.#alone.get(who) ?? []).map(({ cohort }) => cohort));
    const taken = new Set(Array.from(alone, ({ rows: [row] }) => row));
    const others = this.#whole.flatMap((cohort): Cohort[] => {
      const [first, ...rest] = cohort.rows.filter((row) => !taken.has(row));
      return first ? [{ ...required(this.#ofRow.get(first), "a row's timelines"), rows: [first, ...rest] }] : [];
    });
    return [...alone, ...others];
  }
}
