import { dequal } from "dequal";
import { type Diagnostic, quote, Report, startOf } from "../base/diagnostic.js";
import { foldName, isEmail } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import type { Ticket } from "../format/auth-manifest.js";
import { acceptedCostOf, BCRYPT_COST, MAX_BCRYPT_COST } from "../format/password-rules.js";
import { fileField, flagOf, mapOf, namesOf, recordOf, textOf } from "../model/fields.js";
import { LIMITS } from "../model/limits.js";
import type { User } from "../model/people.js";
import type { Source } from "../model/source.js";
import { readText } from "../model/text.js";
import { momentOf, windowOf } from "../model/time-fields.js";
import { type Field, parseYaml } from "../model/yaml.js";
import { secretHashOf } from "./shares.js";

type Reading = {
  readonly from: readonly [text: string, file: FilePath, zone: string];
  readonly users: readonly User[];
  readonly diagnostics: readonly Diagnostic[];
};

/** The latest two, newest first. One change reads the file as it was and as it will be many times, and it may be long. */
let readings: readonly Reading[] = [];

export function readUsers(source: Source, file: FilePath | undefined, zone: string, report: Report): readonly User[] {
  if (file === undefined) return [];
  const users = readUsersFile(source, file, zone, report);
  if (users.length === 0 && report.added.some((each) => each.file === file && each.severity === "error"))
    report.areUsersUnread = true;
  return users;
}

function readUsersFile(source: Source, file: FilePath, zone: string, report: Report): readonly User[] {
  const text = readText(source, file, LIMITS.settingsBytes, report);
  if (text === null) return [];
  const from = [text, file, zone] as const;
  let reading = readings.find((each) => dequal(each.from, from));
  if (!reading) {
    const own = new Report();
    reading = { from, users: usersIn(text, file, zone, own), diagnostics: own.added };
  }
  readings = [...new Set([reading, ...readings])].slice(0, 2);
  for (const diagnostic of reading.diagnostics) report.add(diagnostic);
  return reading.users;
}

function usersIn(text: string, file: FilePath, zone: string, report: Report): User[] {
  const users = mapOf(fileField(parseYaml(text, startOf(file), report), file, report), report).map((field) =>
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
