import type { Diagnostic, Place } from "../../base/diagnostic.js";
import type { User } from "../../model/people.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import { Mounting } from "../../system/mounting.js";
import { endShares, errorsWith, withUserDisabled } from "./disable.js";
import { leaveGroup } from "./membership.js";
import { type Roster, YamlFile } from "./roster.js";

export type Removal = {
  readonly name: string;
  /** False if the entry was kept, disabled. */
  readonly deleted: boolean;
  /** The entry stays to keep them from signing in through a provider. */
  readonly isKeptOut: boolean;
  /** A mount that could not be fetched may name them. */
  readonly mayBeNamed: boolean;
  readonly shares: readonly string[];
  readonly groupFiles: readonly string[];
  /** The places that still name the user. */
  readonly mentions: readonly Place[];
  /** Errors that were there before. No build, and so no end of access, happens until they are mended. */
  readonly errors: readonly Diagnostic[];
};

/**
 * Ends a user's access. Rules are never edited: without its last name, a page's `acl` would fall back on a wider one.
 * Whether anything still names the user is found by reading the wiki as it would be without them.
 */
export function removeUser(roster: Roster, name: string): Removal {
  const user = roster.require(name);
  const groups = roster.listing.group.flatMap((file) => withoutMember(roster, file, user) ?? []);
  const disabled = withUserDisabled(roster, user);
  const { draft: deleted, entry } = roster.open(user.name);
  deleted.delete(entry);

  const mounting = new Mounting();
  const source = mounting.source(roster.source);
  const errors = errorsWith(source, [...groups, disabled]);
  const known = new Set(errors.map(({ file, line, cause }) => JSON.stringify([file, line, cause])));
  const remaining = errorsWith(source, [...groups, deleted]);
  const mentions = remaining.filter(
    ({ file, line, cause }) => file !== roster.file && !known.has(JSON.stringify([file, line, cause])),
  );

  // In this order, stopping at any point leaves a wiki that builds and that the user cannot enter.
  for (const draft of [disabled, ...groups]) draft.save();
  const shares = endShares(roster, user.name);
  // A file that does not parse may name them too. And without their entry, a provider would let them in as a stranger.
  const isKeptOut = Boolean(roster.settings.fields.providers) && user.emails.length + user.logins.size > 0;
  const mayBeNamed = mounting.warnings.length > 0;
  const canDelete = remaining.length === 0 && !isKeptOut && !mayBeNamed;
  if (canDelete) deleted.save();
  return {
    name: user.name,
    deleted: canDelete,
    isKeptOut,
    mayBeNamed,
    shares,
    groupFiles: groups.map(({ path }) => path),
    mentions: mentions.map(({ file, line }) => ({ file, line })),
    errors: canDelete ? [] : errors,
  };
}

/** Null if the group does not list the user. One that cannot be edited is left, and then counts as a mention. */
function withoutMember(roster: Roster, file: string, { name }: User): YamlFile | null {
  try {
    const group = new YamlFile(roster.folder, file);
    return leaveGroup(group, name) ? group : null;
  } catch (error) {
    if (error instanceof CannotEdit) return null;
    throw error;
  }
}
