import { type Diagnostic, Report } from "../../base/diagnostic.js";
import type { User } from "../../model/people.js";
import type { Source } from "../../model/source.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { readWiki } from "../../wiki/wiki.js";
import { revokeShares, sharesSponsoredBy } from "../shares/share-file.js";
import { addUser } from "./add.js";
import { deleteField, type Roster, setField, type YamlFile } from "./roster.js";

export type Disabling = {
  readonly name: string;
  /** They were not listed, and now have an entry that keeps their address out. */
  readonly isNew: boolean;
  readonly shares: readonly string[];
  /** Nothing in their entry would let a provider's visitor be recognised as them. */
  readonly isUnrecognisable: boolean;
  /** Errors that were there before. No build, and so no end of access, happens until they are mended. */
  readonly errors: readonly Diagnostic[];
};

/** Ends every way in for a user or an address. Groups and rules stay as they are, so the wiki still builds. */
export function disableUser(roster: Roster, who: string): Disabling {
  const user = roster.findByNameOrEmail(who);
  if (user) withUserDisabled(roster, user).save();
  else
    addUser(roster, { name: who, displayName: undefined, emails: [who], groups: [] }, new Map([["disabled", "true"]]));
  const name = user?.name ?? who;
  return {
    name,
    isNew: !user,
    shares: endShares(roster, name),
    isUnrecognisable: Boolean(roster.settings.fields.providers && user && user.emails.length + user.logins.size === 0),
    errors: errorsWith(roster.source, []),
  };
}

/** Emails and logins stay, so that the entry goes on standing for this person. */
export function withUserDisabled(roster: Roster, { name, emails, logins }: User): YamlFile {
  const { draft, entry } = roster.open(name);
  try {
    setField(draft, entry, "disabled", "true");
    for (const key of ["password", "invite"]) deleteField(draft, entry, key);
  } catch (error) {
    if (!(error instanceof CannotEdit)) throw error;
    // The entry may be an alias of someone else's, which has no keys of its own to edit.
    const fields = new Map<string, NewValue>([["disabled", "true"]]);
    if (emails.length > 0) fields.set("emails", emails);
    if (logins.size > 0) fields.set("logins", logins);
    draft.set(entry, fields);
  }
  return draft;
}

/** A disabled user's shares open nothing anyway. Deleting them keeps them from coming back with the name. */
export function endShares(roster: Roster, name: string): string[] {
  const ids = sharesSponsoredBy(roster, name);
  revokeShares(roster, ids);
  return ids;
}

export function errorsWith(source: Source, drafts: readonly YamlFile[]): Diagnostic[] {
  const changed = new Map(drafts.map(({ path, bytes }) => [path, bytes]));
  const report = new Report();
  readWiki({ ...source, read: (path) => changed.get(path) ?? source.read(path) }, report);
  return report.diagnostics.filter(({ severity }) => severity === "error");
}
