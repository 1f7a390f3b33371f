import { foldName } from "../../base/names.js";
import type { Source } from "../../model/source.js";
import type { FileChanges } from "../file-changes.js";
import { overlayOf } from "../yaml-file.js";
import { checkDetails } from "./add.js";
import { Roster } from "./roster.js";

type Details = { readonly name: string; readonly displayName: string; readonly emails: readonly string[] };

/** Replaces a user's full name and addresses. Their user name stays, since rules and passwords hang on it. */
export function setUserDetails(source: Source, { name, displayName, emails }: Details): FileChanges {
  const roster = new Roster(source);
  const user = roster.require(name);
  checkDetails(roster, { name: user.name, displayName, emails });
  const { yaml, entry } = roster.open(user.name);
  if (displayName !== user.displayName) yaml.setField(entry, "name", displayName);
  if (emails.map(foldName).join() === user.emails.join()) return { files: overlayOf(yaml) };
  if (emails.length === 0) yaml.deleteField(entry, "emails");
  else yaml.setField(entry, "emails", emails);
  return { files: overlayOf(yaml) };
}
