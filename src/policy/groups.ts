import type { Principal } from "../acl/membership.js";
import { timedParts } from "../acl/timed.js";
import { partsOf } from "../acl/user-directory.js";
import { groupBy } from "../base/collections.js";
import type { FilePath } from "../base/paths.js";
import { BEGINNING, END } from "../base/time-window.js";
import { formatWhen } from "../base/when.js";
import type { WikiModel } from "../wiki/wiki.js";

/** The dates are in the wiki's time zone, as a file would have them. */
export type ListedEntry = {
  readonly name: string;
  readonly kind: string;
  readonly from?: string;
  readonly until?: string;
};

export type ListedGroup = {
  readonly name: string;
  readonly file: FilePath;
  readonly members: readonly ListedEntry[];
  readonly except: readonly ListedEntry[];
  readonly owners: readonly ListedEntry[];
  /** The users who are in it at the time, through nested groups and email patterns too. */
  readonly users: readonly string[];
};

export function listGroups({ rules: { directory }, settings: { timezone } }: WikiModel, time: number): ListedGroup[] {
  const memberships = directory.enabledUsers.flatMap(({ name }) => {
    const principals = directory.principalsOf({ by: "name", name }, false, time);
    return principals.has(`user:${name}`) ? Array.from(principals, (who) => ({ who, name })) : [];
  });
  const usersIn = groupBy(memberships, ({ who }) => who);
  const entryOf = (who: Principal): ListedEntry => {
    const { from, until } = timedParts(who).window;
    return {
      ...partsOf(who),
      ...(from !== BEGINNING && { from: formatWhen(from, timezone) }),
      ...(until !== END && { until: formatWhen(until, timezone, "until") }),
    };
  };
  return directory.groups.map(({ name, at, members, except, owners }) => ({
    name,
    file: at.file,
    members: members.map(entryOf),
    except: except.map(entryOf),
    owners: owners.map(entryOf),
    users: usersIn.get(`group:${name}`)?.map((user) => user.name) ?? [],
  }));
}

/** Like "carl (until 2027-01-31)". */
export function describeEntry({ name, kind, from, until }: ListedEntry): string {
  const dates = [from && `from ${from}`, until && `until ${until}`].filter(Boolean).join(" ");
  return `${kind === "claim" ? "claim " : ""}${name}${dates && ` (${dates})`}`;
}
