import type { Diagnostic, Place } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Source } from "../../model/source.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import { errorsAfter } from "../checks.js";
import { leaveGroup, stopOwningGroup } from "../groups/members.js";
import { revokeSharesOf } from "../shares/revoke.js";
import { openRuleFile, overlayOfEdited } from "../text-file.js";
import { overlayOf } from "../yaml-file.js";
import { disableEntry, type EndedAccess, hasProviderIdentity } from "./disable.js";
import { Roster } from "./roster.js";

export type RemovedUser = EndedAccess & {
  /** False if the entry stays, disabled. */
  readonly isDeleted: boolean;
  /** The entry stays, since without it a provider would let them in as an unlisted visitor. */
  readonly blocksProviders: boolean;
  /** The entry stays, since a mount that could not be fetched, or does not build, may name them. */
  readonly hasUnreadMount: boolean;
  /** The entry stays, since these places still name them. */
  readonly mentions: readonly Place[];
  readonly groupsLeft: readonly FilePath[];
};

/**
 * Ends a user's access, and deletes their entry if nothing needs it. `source` must include the mounts.
 * Rules are never edited: without its last name, a page's `acl` would fall back on a wider one.
 */
export function removeUser(source: Source, request: { readonly name: string }): RemovedUser {
  const roster = new Roster(source);
  const user = roster.require(request.name);
  const groups = roster.listing.group.flatMap((file) => groupWithout(roster, file, user.name) ?? []);
  const left = overlayOfEdited(source, groups);
  const disabled = disableEntry(roster, user);
  const { yaml, entry } = roster.open(user.name);
  yaml.delete(entry);
  const deleted = overlayOf(yaml);

  // Whatever still names the user is an error without their entry, and none with it.
  const errorsIfKept = errorsAfter(roster.files, new Map([...left, ...disabled]));
  const errorsIfDeleted = errorsAfter(roster.files, new Map([...left, ...deleted]));
  const known = new Set(errorsIfKept.map(keyOf));
  const mentions = errorsIfDeleted.filter((error) => error.file !== roster.file && !known.has(keyOf(error)));

  const revoked = revokeSharesOf(roster, user.name);
  const blocksProviders = Boolean(roster.settings.fields.providers) && hasProviderIdentity(user);
  const hasUnreadMount = Boolean(source.warnings?.length);
  // Any error prevents it, since a file that does not parse may name them too.
  const isDeleted = errorsIfDeleted.length === 0 && !blocksProviders && !hasUnreadMount && !revoked.sharesError;
  return {
    ...revoked,
    // In this order, stopping at any point leaves a wiki that builds and that the user cannot enter.
    urgent: disabled,
    files: new Map([...left, ...revoked.files, ...(isDeleted ? deleted : disabled)]),
    name: user.name,
    isDeleted,
    blocksProviders,
    hasUnreadMount,
    mentions: mentions.map(({ file, line }) => ({ file, line })),
    groupsLeft: groups.map(({ path }) => path),
    errors: isDeleted ? [] : errorsIfKept,
  };
}

function keyOf({ file, line, cause }: Diagnostic): string {
  return JSON.stringify([file, line, cause]);
}

/** Null if the group does not list the user. One that cannot be edited is left, and then counts as a mention. */
function groupWithout({ source, settings }: Roster, file: FilePath, name: string): RuleFile | null {
  try {
    const group = openRuleFile(source, file, null);
    leaveGroup(group, settings.dialect, [name]);
    stopOwningGroup(group, name);
    return group.text === group.originalText ? null : group;
  } catch (error) {
    if (error instanceof CannotEdit) return null;
    throw error;
  }
}
