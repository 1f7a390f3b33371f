import { CommandError, quote } from "../../base/diagnostic.js";
import { foldName, isEmail } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import { groupNameOf } from "../../dialects/common/group-files.js";
import { problemWithName } from "../../dialects/common/principal-names.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { joinGroup } from "./membership.js";
import { type Roster, YamlFile } from "./roster.js";

export type NewUser = {
  readonly name: string;
  readonly displayName: string | undefined;
  readonly emails: readonly string[];
  readonly groups: readonly string[];
};

/** Refuses whatever would not build. It is apart from `addUser` so that nobody types a password in vain. */
export function checkNewUser(roster: Roster, { name, displayName, emails, groups }: NewUser): void {
  const problem = name === "<<" ? "has a meaning in YAML" : problemWithName(name);
  if (problem) throw new CommandError(`the name ${quote(name)} ${problem}`, "choose another name");
  const existing = roster.find(name);
  if (existing) {
    const fix = existing.disabled
      ? "to let them back in, delete their `disabled` line and run `gatefold user passwd`"
      : "choose another name, or run `gatefold user passwd` to change their password";
    throw new CommandError(`${quote(existing.name)} is already a user, at ${roster.file}:${existing.at.line}`, fix);
  }
  if (groupFile(roster, name)) throw new CommandError(`${quote(name)} is the name of a group`, "choose another name");
  if (displayName !== undefined && /^\s*$|\p{Cc}/u.test(displayName)) {
    throw new CommandError("--name is empty or holds a control character", 'write it like --name "Ana Silva"');
  }
  for (const email of emails) {
    if (!isEmail(email) || /[,\p{C}]/u.test(email)) {
      throw new CommandError(`${quote(email)} is not an email address`, "write it like --email ana@example.com");
    }
    const holder = roster.users.find((user) => user.emails.includes(foldName(email)));
    if (holder) throw new CommandError(`${quote(email)} is already ${holder.name}'s`, "give each address to one user");
  }
  const unknown = groups.find((group) => !groupFile(roster, group));
  if (unknown !== undefined) {
    const fix = didYouMean(unknown, roster.listing.group.map(groupNameOf), "make its file in _groups/ first");
    throw new CommandError(`there is no group called ${quote(unknown)}`, fix);
  }
}

/** `more` holds the rest of the entry, such as the password. Returns the files that it changed. */
export function addUser(roster: Roster, user: NewUser, more: ReadonlyMap<string, NewValue>): string[] {
  checkNewUser(roster, user);
  const fields = new Map<string, NewValue>();
  if (user.displayName !== undefined) fields.set("name", user.displayName);
  if (user.emails.length > 0) fields.set("emails", user.emails);
  const { draft, entry } = roster.open(user.name);
  draft.set(entry, new Map([...fields, ...more]));

  const files = new Set(user.groups.flatMap((group) => groupFile(roster, group) ?? []));
  const groups = [...files].map((file) => new YamlFile(roster.folder, file));
  for (const group of groups) joinGroup(group, user.name);
  // The user first: a group that names a stranger does not build.
  for (const each of [draft, ...groups]) each.save();
  return [roster.file, ...files];
}

function groupFile({ listing }: Roster, name: string): string | undefined {
  return listing.group.find((file) => foldName(groupNameOf(file)) === foldName(name));
}
