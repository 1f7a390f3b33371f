import { Membership } from "../../acl/membership.js";
import { isEnabledAt } from "../../acl/user-directory.js";
import { Report, startOf } from "../../base/diagnostic.js";
import { describeWindow } from "../../base/when.js";
import { groupNameOf, readGroups } from "../../dialects/common/group-files.js";
import { PrincipalNames } from "../../dialects/common/principal-names.js";
import type { Source } from "../../model/source.js";
import { Roster } from "./roster.js";

export type ListedUser = {
  readonly name: string;
  readonly displayName: string;
  readonly emails: readonly string[];
  /** Nested groups and email rules count too. */
  readonly groups: readonly string[];
  readonly hasPassword: boolean;
  readonly invited: boolean;
  /** Also outside the dates of their account. */
  readonly disabled: boolean;
  /** Like "from 2027-01-10 until 2027-03-31", or empty. */
  readonly dates: string;
};

/** Throws a `WikiError` if the groups have errors, since the list would then be wrong. */
export function listUsers(source: Source, time = Date.now()): ListedUser[] {
  const { listing, users, settings } = new Roster(source);
  const report = new Report();
  const named = listing.group.map((file) => ({ name: groupNameOf(file), at: startOf(file) }));
  // Some dialects tell `Ana` from `ana`. In the others, `check` reports the clash.
  const names = new PrincipalNames(users, named, report, "exact");
  const groups = readGroups(source, listing.group, names, settings.timezone, report);
  report.throwIfFailed();
  const membership = new Membership(groups);
  return users.map((user) => {
    const { name, displayName, emails, passwordHash, invite } = user;
    const disabled = !isEnabledAt(user, time);
    const principals = membership.principalsOf({ name, emails, trusted: false }, [], time);
    return {
      name,
      displayName,
      emails,
      groups: disabled ? [] : groups.map((group) => group.name).filter((group) => principals.has(`group:${group}`)),
      hasPassword: passwordHash !== null,
      invited: invite !== null,
      disabled,
      dates: describeWindow(user.window, settings.timezone),
    };
  });
}
