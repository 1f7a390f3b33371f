import { CommandError, quote } from "../../base/diagnostic.js";
import { formatWhen } from "../../base/when.js";
import type { Source } from "../../model/source.js";
import type { FileChanges } from "../file-changes.js";
import { windowUntil } from "../named.js";
import { overlayOf } from "../yaml-file.js";
import { Roster } from "./roster.js";

/** `until` is as it was typed. With none, the account has no end. */
type EndRequest = { readonly name: string; readonly until?: string; readonly now: number };

/** Sets the last day on which a user can sign in. */
export function setUserEnd(source: Source, { name, until, now }: EndRequest): FileChanges {
  const roster = new Roster(source);
  const { timezone } = roster.settings;
  const user = roster.require(name);
  const end = windowUntil(until, timezone, now).until;
  if (end === user.window.until) return { files: new Map() };
  if (end <= user.window.from) {
    const start = formatWhen(user.window.from, timezone);
    throw new CommandError(`${quote(user.name)} starts only on ${start}`, "give a later date");
  }
  const { yaml, entry } = roster.open(user.name);
  if (until === undefined) yaml.deleteField(entry, "until");
  else yaml.setField(entry, "until", formatWhen(end, timezone, "until"));
  return { files: overlayOf(yaml) };
}
