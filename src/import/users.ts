import { quote } from "../base/diagnostic.js";
import { foldName, isEmail } from "../base/names.js";
import { problemWithName } from "../dialects/common/principal-names.js";
import type { ImportNote, OldUser, OldWiki } from "./model.js";
import { yamlText } from "./page-file.js";

export const USERS_FILE = "_users.yml";

/** Of the costs that Gatefold accepts. */
const BCRYPT = /^\$2[aby]\$(0[4-9]|1[0-4])\$[./A-Za-z0-9]{53}$/;
/** Marks of a list of addresses or of `Name <address>`, and invisible characters. */
const NOT_IN_AN_ADDRESS = /[,<>\p{C}]/u;

export type ImportedUsers = {
  readonly text: string;
  /** Each user's first address, or "". */
  readonly emails: ReadonlyMap<string, string>;
  readonly toInvite: readonly string[];
};

export function writeUsers(wiki: OldWiki, notes: ImportNote[]): ImportedUsers {
  const note = (text: string): void => void notes.push({ topic: "users", file: USERS_FILE, text });
  const records = new Map<string, object>();
  const firstEmails = new Map<string, string>();
  const holders = new Map<string, string>();
  const toInvite: string[] = [];
  const ownEmails = ({ name, emails }: OldUser): string[] =>
    [...new Set(emails.map(foldName))].filter((email) => {
      const holder = holders.get(email);
      if (!isEmail(email) || NOT_IN_AN_ADDRESS.test(email))
        note(`${quote(email)} is not an email address, and was left off ${quote(name)}.`);
      else if (holder) note(`${quote(email)} is kept for ${quote(holder)}, and was left off ${quote(name)}.`);
      else holders.set(email, name);
      return !holder && holders.has(email);
    });

  for (const user of wiki.users.toSorted((a, b) => Number(a.disabled) - Number(b.disabled))) {
    const name = user.name.normalize("NFC");
    const clash = records.has(name) ? "is also that of another account" : null;
    const problem = wiki.isReserved(name) ? "is a group's, or a word with its own meaning" : problemWithName(name);
    if (clash ?? problem) {
      note(`An account was left out: the name ${quote(name)} ${clash ?? problem}.`);
      continue;
    }
    const password = BCRYPT.test(user.hash) ? user.hash : undefined;
    const emails = ownEmails(user);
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
