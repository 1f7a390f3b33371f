import { quote } from "../base/diagnostic.js";
import { foldName, isEmail } from "../base/names.js";
import { problemWithName } from "../dialects/common/principal-names.js";
import { acceptedCostOf } from "../format/password-rules.js";
import { USERS_FILE } from "../model/file-roles.js";
import type { ImportNote, OldUser, OldWiki } from "./model.js";
import { yamlText } from "./yaml-text.js";

/** Marks of a list of addresses or of `Name <address>`, and invisible characters. */
const NOT_IN_AN_ADDRESS = /[,<>\p{C}]/u;

type ImportedUsers = {
  /** Of _users.yml. */
  readonly text: string;
  /** Each user's first address, or "". */
  readonly emails: ReadonlyMap<string, string>;
  /** Those with no password that can be kept. */
  readonly toInvite: readonly string[];
};

export function writeUsers(wiki: OldWiki, notes: ImportNote[]): ImportedUsers {
  const note = (text: string): void => void notes.push({ topic: "users", file: USERS_FILE, text });
  const records = new Map<string, object>();
  const firstEmails = new Map<string, string>();
  const namesByEmail = new Map<string, string>();
  const toInvite: string[] = [];
  const claimEmails = ({ name, emails }: OldUser): string[] =>
    [...new Set(emails.map(foldName))].filter((email) => {
      const holder = namesByEmail.get(email);
      if (!isEmail(email) || NOT_IN_AN_ADDRESS.test(email))
        note(`${quote(email)} is not an email address, and was left off ${quote(name)}.`);
      else if (holder) note(`${quote(email)} is kept for ${quote(holder)}, and was left off ${quote(name)}.`);
      else namesByEmail.set(email, name);
      return !holder && namesByEmail.has(email);
    });

  for (const user of wiki.users.toSorted((a, b) => Number(a.disabled) - Number(b.disabled))) {
    const name = user.name.normalize("NFC");
    const clash = records.has(name) ? "is also that of another account" : null;
    const problem = wiki.isReserved(name) ? "is a group's, or a word with its own meaning" : problemWithName(name);
    if (clash ?? problem) {
      note(`An account was left out: the name ${quote(name)} ${clash ?? problem}.`);
      continue;
    }
    const password = acceptedCostOf(user.hash) === null ? undefined : user.hash;
    const emails = claimEmails(user);
    firstEmails.set(name, emails[0] ?? "");
    records.set(name, {
      name: user.displayName || undefined,
      emails: emails.length > 0 ? emails : undefined,
      password,
      disabled: user.disabled || undefined,
    });
    if (!password && !user.disabled) toInvite.push(name);
  }
  const sorted = new Map([...records].sort(([a], [b]) => (a < b ? -1 : 1)));
  const text = records.size > 0 ? yamlText(sorted) : "# Add people with `gatefold user add NAME`.\n";
  return { text, emails: firstEmails, toInvite: toInvite.sort() };
}
