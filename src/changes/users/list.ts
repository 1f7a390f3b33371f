import { Membership } from "../../acl/membership.js";
import { printable, Report, startOf } from "../../base/diagnostic.js";
import { groupNameOf, readGroups } from "../../dialects/common/group-files.js";
import { PrincipalNames } from "../../dialects/common/principal-names.js";
import type { Roster } from "./roster.js";

export type ListedUser = {
  readonly name: string;
  readonly displayName: string;
  readonly emails: readonly string[];
  /** Nested groups and email rules count too. */
  readonly groups: readonly string[];
  readonly hasPassword: boolean;
  readonly invited: boolean;
  readonly disabled: boolean;
};

/** Throws a `WikiError` if the groups have errors, since the list would then be wrong. */
export function listUsers({ source, listing, users }: Roster): ListedUser[] {
  const report = new Report();
  const named = listing.group.map((file) => ({ name: groupNameOf(file), at: startOf(file) }));
  const groups = readGroups(source, listing.group, new PrincipalNames(users, named, report), report);
  report.throwIfFailed();
  const membership = new Membership(groups);
  return users.map(({ name, displayName, emails, passwordHash, invite, disabled }) => {
    const principals = membership.principalsOf({ name, emails, trusted: false });
    return {
      name,
      displayName,
      emails,
      groups: disabled ? [] : groups.map((group) => group.name).filter((group) => principals.has(`group:${group}`)),
      hasPassword: passwordHash !== null,
      invited: invite !== null,
      disabled,
    };
  });
}

export function formatUsers(users: readonly ListedUser[]): string {
  return formatTable([
    ["USER", "NAME", "SIGN-IN", "GROUPS", "EMAILS"],
    ...users.map(({ name, displayName, disabled, hasPassword, invited, groups, emails }) => {
      const signIn = disabled ? "disabled" : hasPassword ? "password" : invited ? "invited" : "no password";
      return [name, displayName, signIn, groups.join(", ") || "-", emails.join(", ") || "-"];
    }),
  ]);
}

export function formatTable(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const line = (row: readonly string[]): string => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}
