import type { Place } from "../acl/guard.js";
import { foldName } from "../acl/names.js";
import { quote, type Report } from "./diagnostic.js";
import { fileField, flagOf, mapOf, namesOf, recordOf, textOf } from "./fields.js";
import type { Source } from "./source.js";
import { type Field, readYaml } from "./yaml.js";

export type User = {
  readonly name: string;
  readonly at: Place;
  readonly displayName: string;
  readonly passwordHash: string | null;
  /** Folded. */
  readonly emails: readonly string[];
  /** Stable ids, by provider or git host. */
  readonly logins: ReadonlyMap<string, string>;
  readonly disabled: boolean;
};

export const BCRYPT_COST = 10;
/** One check at this cost takes about a second, during which no other password is checked. */
const HIGHEST_COST = 14;
const BCRYPT_HASH = /^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/;

export function readUsers(source: Source, file: string | undefined, report: Report): User[] {
  if (file === undefined) return [];
  const users = mapOf(fileField(readYaml(source, file, report), file, report), report).map((field) =>
    readUser(field, report),
  );
  const holders = new Map<string, User>();
  for (const user of users) {
    for (const email of user.emails) {
      const holder = holders.get(email) ?? user;
      holders.set(email, holder);
      if (holder === user) continue;
      report.error(
        user.at,
        "shared-email",
        `${quote(email)} is also ${holder.name}'s`,
        "give each address to one user",
      );
    }
  }
  return users;
}

function readUser(field: Field, report: Report): User {
  const name = field.key.normalize("NFC");
  const keys = ["password", "name", "emails", "logins", "disabled"] as const;
  const fields = recordOf(field, keys, "key", report);
  const emails = namesOf(fields.emails, report).filter(({ text, at }) => {
    const valid = /^[^\s@*]+@[^\s@*]+$/.test(text);
    if (!valid)
      report.error(at, "bad-email", `${quote(text)} is not an email address`, "write it like ana@example.com");
    return valid;
  });
  return {
    name,
    at: field.at,
    displayName: textOf(fields.name, report) ?? name,
    passwordHash: readHash(fields.password, name, report),
    emails: emails.map(({ text }) => foldName(text)),
    logins: new Map(mapOf(fields.logins, report).map((login) => [login.key, textOf(login, report) ?? ""])),
    disabled: flagOf(fields.disabled, report) ?? false,
  };
}

/** Never quotes the value, which may be a password in the clear. */
function readHash(field: Field | undefined, name: string, report: Report): string | null {
  const hash = textOf(field, report);
  if (!field || hash === undefined) return null;
  const cost = Number(BCRYPT_HASH.exec(hash)?.[1] ?? 0);
  const fix = `run \`gatefold user passwd ${name}\`, or \`htpasswd -nB -C ${BCRYPT_COST} ${name}\``;
  if (cost < 4 || cost > HIGHEST_COST) {
    const cause = `the password of ${quote(name)} is not a bcrypt hash of cost 4 to ${HIGHEST_COST}`;
    report.error(field.at, "bad-hash", cause, fix);
    return null;
  }
  if (cost < BCRYPT_COST) {
    report.warn(field.at, "weak-hash", `the hash of ${quote(name)} has cost ${cost}, which is quick to crack`, fix);
  }
  return hash;
}
