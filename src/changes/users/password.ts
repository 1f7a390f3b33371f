import type { Source } from "../../model/source.js";
import type { FileChanges } from "../file-changes.js";
import { overlayOf } from "../yaml-file.js";
import { Roster } from "./roster.js";

/** Also ends the user's invitation, which could otherwise replace the password. */
export function setPassword(
  source: Source,
  request: { readonly name: string; readonly passwordHash: string },
): FileChanges {
  const roster = new Roster(source);
  const { yaml, entry } = roster.open(roster.require(request.name).name);
  yaml.setField(entry, "password", request.passwordHash);
  yaml.deleteField(entry, "invite");
  return { files: overlayOf(yaml) };
}
