import { CommandError, quote, Report } from "../../base/diagnostic.js";
import { isEmail } from "../../base/names.js";
import type { FilePath } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { problemWithName } from "../../dialects/common/principal-names.js";
import { overlaySource } from "../../model/overlay.js";
import type { Source } from "../../model/source.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { readOutline } from "../../wiki/wiki.js";
import type { FileChanges } from "../file-changes.js";
import { joinGroup } from "../groups/members.js";
import { openRuleFile, overlayOfEdited } from "../text-file.js";
import { overlayOf } from "../yaml-file.js";
import { Roster } from "./roster.js";

export type NewUser = {
  readonly name: string;
  readonly displayName?: string;
  readonly emails?: readonly string[];
  readonly groups?: readonly string[];
};

export type AddedUser = FileChanges & {
  /** The users file, then the groups' files. */
  readonly listedIn: readonly FilePath[];
};

/** Refuses whatever would not build. A caller can run it before it asks for a password. */
export function checkNewUser(roster: Roster, { name, displayName, emails = [], groups = [] }: NewUser): void {
  const problem = name === "<<" ? "has a meaning in YAML" : problemWithName(name);
  if (problem) throw new CommandError(`the name ${quote(name)} ${problem}`, "choose another name");
  const existing = roster.findByAnyName(name);
  if (existing) {
    const fix = existing.disabled
      ? "to let them back in, delete their `disabled` line and run `gatefold user passwd`"
      : "choose another name, or run `gatefold user passwd` to change their password";
    const taken = roster.find(name)
      ? `${quote(existing.name)} is already a user`
      : `${quote(name)} is already ${existing.name}'s`;
    throw new CommandError(`${taken}, at ${roster.file}:${existing.at.line}`, fix);
  }
  if (roster.findGroup(name)) throw new CommandError(`${quote(name)} is the name of a group`, "choose another name");
  checkDetails(roster, { name, displayName, emails });
  const unknown = groups.find((group) => !roster.findGroup(group));
  if (unknown !== undefined) {
    const names = roster.groups().map((group) => group.name);
    const fix = didYouMean(unknown, names, "make it first, with `gatefold group add --create`");
    throw new CommandError(`there is no group called ${quote(unknown)}`, fix);
  }
}

/** Refuses a full name or an address that the user called `name` cannot have. */
export function checkDetails(roster: Roster, { name, displayName, emails = [] }: NewUser): void {
  if (displayName !== undefined && /^\s*$|\p{Cc}/u.test(displayName)) {
    throw new CommandError("the full name is empty or holds a control character", 'write it like "Ana Silva"');
  }
  for (const email of emails) {
    if (!isEmail(email) || /[,\p{C}]/u.test(email)) throw notAnAddress(email);
    const holder = roster.findByAnyName(email);
    if (holder && holder.name !== name)
      throw new CommandError(`${quote(email)} is already ${holder.name}'s`, "give each address to one user");
  }
}

/** `emails` were split from `typed`. A comma in place of a dot splits one address, so the error quotes the whole. */
export function refuseSplitAddress(typed: string, emails: readonly string[]): void {
  if (emails.length > 1 && emails.some((email) => !email.includes("@"))) throw notAnAddress(typed);
}

function notAnAddress(text: string): CommandError {
  return new CommandError(`${quote(text)} is not an email address`, "write it like ana@example.com");
}

/** Adds a user, with a password if `passwordHash` is given, and puts them in their groups. */
export function addUser(source: Source, user: NewUser & { readonly passwordHash?: string }): AddedUser {
  const fields = new Map(user.passwordHash === undefined ? [] : [["password", user.passwordHash]]);
  return addEntry(new Roster(source), user, fields);
}

/** `more` holds the fields that follow the name and emails, such as the password. */
export function addEntry(roster: Roster, user: NewUser, more: ReadonlyMap<string, NewValue>): AddedUser {
  checkNewUser(roster, user);
  const { name, groups = [] } = user;
  const { yaml, entry } = roster.open(name);
  yaml.set(entry, new Map([...detailsOf(user), ...more]));

  const groupFiles = new Set(groups.flatMap((group) => roster.findGroup(group) ?? []));
  const joined = [...groupFiles].map(({ file, bodyLine }) => openRuleFile(roster.source, file, bodyLine));
  for (const group of joined) joinGroup(group, roster.settings.dialect, [{ name }]);
  // The user first: a group that names an unlisted user does not build.
  const files = new Map([...overlayOf(yaml), ...overlayOfEdited(roster.source, joined)]);
  const groupPages = [...groupFiles].filter(({ bodyLine }) => bodyLine !== null).map((group) => group.name);
  if (groupPages.length > 0) requireMember(overlaySource(roster.source, files), name, groupPages);
  return { files, listedIn: [roster.file, ...joined.map(({ path }) => path)] };
}

/** A group's page cannot hold every name: TWiki reads "Ana Silva" as two people. */
function requireMember(source: Source, name: string, groups: readonly string[]): void {
  const { directory } = readOutline(source, new Report()).rules;
  const missed = groups.find((group) => !directory.group(group)?.members.includes(`user:${name.normalize("NFC")}`));
  if (missed === undefined) return;
  throw new CommandError(`the page of ${quote(missed)} cannot list the name ${quote(name)}`, "choose another name");
}

/** The first fields of a new user's entry. */
export function detailsOf({
  displayName,
  emails = [],
}: Pick<NewUser, "displayName" | "emails">): Map<string, NewValue> {
  const fields = new Map<string, NewValue>();
  if (displayName !== undefined) fields.set("name", displayName);
  if (emails.length > 0) fields.set("emails", emails);
  return fields;
}
