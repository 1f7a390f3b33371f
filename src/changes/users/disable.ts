import type { Diagnostic } from "../../base/diagnostic.js";
import type { Overlay } from "../../model/overlay.js";
import type { User } from "../../model/people.js";
import type { Source } from "../../model/source.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { errorsAfter } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import { type RevokedShares, revokeSharesOf } from "../shares/revoke.js";
import { overlayOf } from "../yaml-file.js";
import { addEntry } from "./add.js";
import { Roster } from "./roster.js";

/** What both disabling and removing a user report. */
export type EndedAccess = FileChanges &
  Omit<RevokedShares, "files"> & {
    readonly name: string;
    /** Errors that were there before. Until they are mended there is no build, so the user keeps their access. */
    readonly errors: readonly Diagnostic[];
  };

export type DisabledUser = EndedAccess & {
  /** The address was no user's, and now has a disabled entry. */
  readonly isNew: boolean;
  /** The entry has no emails or logins, so a sign-in through a provider is not matched to it. */
  readonly isUnknownToProviders: boolean;
};

/** Ends every way in for a user or an email address. Groups and rules stay as they are, so the wiki still builds. */
export function disableUser(source: Source, { nameOrEmail }: { readonly nameOrEmail: string }): DisabledUser {
  const roster = new Roster(source);
  const user = roster.findByNameOrEmail(nameOrEmail);
  const name = user?.name ?? nameOrEmail;
  const disabled = user
    ? disableEntry(roster, user)
    : addEntry(roster, { name, emails: [name] }, new Map([["disabled", "true"]])).files;
  const revoked = revokeSharesOf(roster, name);
  const files = new Map([...disabled, ...revoked.files]);
  return {
    ...revoked,
    files,
    urgent: disabled,
    name,
    isNew: !user,
    isUnknownToProviders: Boolean(roster.settings.fields.providers && user && !hasProviderIdentity(user)),
    errors: errorsAfter(roster.files, files),
  };
}

/** An entry that only lets rules name someone who has been removed. */
export function addDisabledUser(source: Source, name: string): Overlay {
  return addEntry(new Roster(source), { name }, new Map([["disabled", "true"]])).files;
}

/** Their password, links and tokens do not come back. */
export function enableUser(source: Source, { name }: { readonly name: string }): FileChanges {
  const roster = new Roster(source);
  const user = roster.require(name);
  if (!user.disabled) return { files: new Map() };
  const { yaml, entry } = roster.open(user.name);
  yaml.deleteField(entry, "disabled");
  return { files: overlayOf(yaml) };
}

/** Emails and logins stay, so that a sign-in through a provider is still matched to the entry, and refused. */
export function disableEntry(roster: Roster, { name, emails, logins }: User): Overlay {
  const { yaml, entry } = roster.open(name);
  try {
    yaml.setField(entry, "disabled", "true");
    for (const key of ["password", "invite"]) yaml.deleteField(entry, key);
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    // The entry may be an alias of someone else's, which has no keys of its own to edit.
    const fields = new Map<string, NewValue>([["disabled", "true"]]);
    if (emails.length > 0) fields.set("emails", emails);
    if (logins.size > 0) fields.set("logins", logins);
    yaml.set(entry, fields);
  }
  return overlayOf(yaml);
}

export function hasProviderIdentity({ emails, logins }: User): boolean {
  return emails.length + logins.size > 0;
}
