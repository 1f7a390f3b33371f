import { principalsIn } from "../../acl/bounds.js";
import { admits, type Guard } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import type { Principal } from "../../acl/membership.js";
import { type PrincipalsAt, timedIn } from "../../acl/timed.js";
import { ANONYMOUS, partsOf, UNLISTED } from "../../acl/user-directory.js";
import { memoize } from "../../base/collections.js";
import { END, isOpenAt } from "../../base/time-window.js";
import { formatWhen } from "../../base/when.js";
import { anyAdmin } from "../../model/rules.js";
import type { WikiModel } from "../../wiki/wiki.js";

/** Those whom a guard admits, in the fewest names, and without the site's admins. */
export type Holders = {
  /** Groups, users, or one of `everyone` and `signed-in`. */
  readonly who: readonly string[];
  /** Those among them who are kept out. */
  readonly but: readonly string[];
  /** How many listed users it admits, admins included. */
  readonly users: number;
};

/** The name in one of the labels of `Holders`, and the end that follows it, if any. */
export function partsOfLabel(label: string): { name: string; until: string | undefined } {
  const [, name = label, until] = /^(.*) \(until (.*)\)$/.exec(label) ?? [];
  return { name, until };
}

type Row = { readonly who: Principal; readonly principals: PrincipalsAt };

/** Describes guards as they are at one time. Names come from the rules, but each is tried against the guard. */
export function holdersAt({ rules, settings }: WikiModel, time: number): (guard: Guard) => Holders {
  const { directory } = rules;
  const admins = anyAdmin(rules);
  const rowOf = memoize(
    (who: Principal): Row => ({ who, principals: directory.principalsWith(UNLISTED, [who], time) }),
  );
  const anonymous: Row = { who: "everyone", principals: directory.principalsWith(ANONYMOUS, [], time) };
  const users = directory.enabledUsers
    .map(
      ({ name }): Row => ({
        who: `user:${name}`,
        principals: directory.principalsWith({ by: "name", name }, [], time),
      }),
    )
    .filter(({ who, principals }) => principals.has(who));
  const isNoAdmin = ({ principals }: Row): boolean => !admits(admins, principals);

  const describe = (guard: Guard): Holders => {
    const isIn = ({ principals }: Row): boolean => admits(guard, principals);
    const isAmong = (rows: readonly Row[]) => (row: Row) =>
      rows.some(({ who }) => who !== row.who && row.principals.has(who));
    const named = [...principalsIn(guard)].filter((who) => who.startsWith("group:") || who === "trusted").map(rowOf);
    const all = [anonymous, rowOf("signed-in")].find(isIn);
    const groups = all ? [all] : named.filter(isIn).filter(isNoAdmin);
    const others = users
      .filter(isIn)
      .filter(isNoAdmin)
      .filter((row) => !isAmong(groups)(row));
    const groupsOut = [rowOf("signed-in"), ...named].filter((row) => !isIn(row)).filter(isAmong(groups));
    const usersOut = users.filter((row) => !isIn(row) && isAmong(groups)(row) && !isAmong(groupsOut)(row));
    const ends = new Map(
      timedIn([guard])
        .filter(({ window }) => isOpenAt(window, time))
        .map(({ who, window }) => [who, window.until]),
    );
    const label = ({ who, principals }: Row): string => {
      const end = ends.get(who) ?? END;
      const isEnding = end !== END && admits(guard, principals) !== admits(guard, principals.at(end));
      return partsOf(who).name + (isEnding ? ` (until ${formatWhen(end, settings.timezone, "until")})` : "");
    };
    return {
      who: [...groups, ...others].map(label),
      but: [...groupsOut, ...usersOut].map(label),
      users: users.filter(isIn).length,
    };
  };
  const [table, known] = [new GuardTable(), new Map<number, Holders>()];
  return (guard) => {
    const number = table.add(guard);
    const holders = known.get(number) ?? describe(guard);
    known.set(number, holders);
    return holders;
  };
}
