import { quote, type Report } from "../base/diagnostic.js";
import { foldName, isEmail } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import type { Ticket } from "../format/auth-manifest.js";
import { acceptedCostOf, BCRYPT_COST, MAX_BCRYPT_COST } from "../format/password-rules.js";
import { fileField, flagOf, mapOf, namesOf, recordOf, textOf } from "../model/fields.js";
import type { User } from "../model/people.js";
import type { Source } from "../model/source.js";
import { momentOf, windowOf } from "../model/time-fields.js";
import { type Field, readYaml } from "../model/yaml.js";
import { secretHashOf } from "./shares.js";

export function readUsers(source: Source, file: FilePath | undefined, zone: string, report: Report): User[] {
  if (file === undefined) return [];
  const users = mapOf(fileField(readYaml(source, file, report), file, report), report).map((field) =>
    readUser(field, zone, report),
  );
  reportDuplicates(users, ({ emails }) => emails, "shared-email", report);
  reportDuplicates(users, ({ logins }) => Array.from(logins, (login) => login.join(": ")), "shared-login", report);
  return users;
}

function reportDuplicates(
  users: readonly User[],
  valuesOf: (user: User) => readonly string[],
  code: string,
  report: Report,
): void {
  const fix = `give each ${code === "shared-email" ? "address" : "login"} to one user`;
  const holders = new Map<string, User>();
  for (const user of users) {
    for (const value of valuesOf(user)) {
      const holder = holders.get(value) ?? user;
      holders.set(value, holder);
      if (holder !== user) report.error(user.at, code, `${quote(value)} is also ${holder.name}'s`, fix);
    }
  }
}

function readUser(field: Field, zone: string, report: Report): User {
  const name = field.key.normalize("NFC");
  const keys = ["password", "invite", "name", "emails", "logins", "disabled", "from", "until"] as const;
  const fields = recordOf(field, keys, "key", report);
  const emails = namesOf(fields.emails, report).filter(({ text, at }) => {
    const valid = isEmail(text);
    if (!valid) {
      report.error(at, "bad-email", `${quote(text)} is not an email address`, "write it like ana@example.com");
    }
    return valid;
  });
  return {
    name,
    at: field.at,
    displayName: textOf(fields.name, report) ?? name,
    passwordHash: readHash(fields.password, name, report),
    invite: readInvite(fields.invite, name, report),
    emails: emails.map(({ text }) => foldName(text)),
    logins: new Map(mapOf(fields.logins, report).map((login) => [foldName(login.key), textOf(login, report) ?? ""])),
    disabled: flagOf(fields.disabled, report) ?? false,
    window: windowOf(fields, zone, report),
  };
}

function readInvite(field: Field | undefined, name: string, report: Report): Ticket | null {
  if (!field) return null;
  const fields = recordOf(field, ["hash", "expires"], "key", report);
  const [hash, expires] = [secretHashOf(fields.hash, report), momentOf(fields.expires, report)];
  if (hash !== undefined && expires !== undefined) return { hash, expires };
  const cause = `the invitation of ${quote(name)} needs a \`hash\` of 64 hex digits and an \`expires\``;
  report.error(field.at, "bad-hash", cause, `run \`gatefold user invite ${name}\``);
  return null;
}

/** Never quotes the value, which may be a password in the clear. */
function readHash(field: Field | undefined, name: string, report: Report): string | null {
  const hash = textOf(field, report);
  if (!field || hash === undefined) return null;
  const cost = acceptedCostOf(hash);
  const fix = `run \`gatefold user passwd ${name}\`, or \`htpasswd -nB -C ${BCRYPT_COST} ${name}\``;
  if (cost === null) {
    const cause = `the password of ${quote(name)} is not a bcrypt hash of cost 4 to ${MAX_BCRYPT_COST}`;
    report.error(field.at, "bad-hash", cause, fix);
    return null;
  }
  if (cost < BCRYPT_COST) {
    report.warn(field.at, "weak-hash", `the hash of ${quote(name)} has cost ${cost}, which is quick to crack`, fix);
  }
  return hash;
}
