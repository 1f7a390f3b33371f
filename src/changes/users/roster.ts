import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError, quote, Report, WikiError } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import type { Listing } from "../../model/file-roles.js";
import { roleOf } from "../../model/file-roles.js";
import type { User } from "../../model/people.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import { foldKey } from "../../model/yaml.js";
import { type YamlChange, YamlEditor, type YamlPath } from "../../model/yaml-editor.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { folderSource } from "../../system/folder-source.js";
import { tryLock } from "../../system/lock.js";
import { TextFile } from "../../system/text-file.js";
import { scan } from "../../wiki/scan.js";
import { readSettings } from "../../wiki/settings.js";
import { readUsers } from "../../wiki/users.js";

const LOCK_WAIT_MS = 30_000;

/** Errors in the users file that lie within one entry. `passwd` or `remove` may be just what mends them. */
const MENDABLE = ["bad-hash", "no-value", "bad-email", "shared-email", "shared-login", "unknown-key"];

/** A rule file that is open for editing. Nothing reaches the disk before `save`. */
export class YamlFile extends YamlEditor {
  readonly #stored: TextFile;

  constructor(
    folder: string,
    readonly path: string,
  ) {
    const stored = new TextFile(join(folder, path));
    super(stored.text, path);
    this.#stored = stored;
  }

  get bytes(): Uint8Array {
    return this.#stored.encode(this.text);
  }

  /** The path of a known key, as this file spells it: the build takes `Password` for `password`. */
  field(within: YamlPath, key: string): YamlPath {
    return [...within, this.keys(within).find((spelt) => foldKey(spelt) === key) ?? key];
  }

  save(): void {
    this.#stored.write(this.text);
  }
}

/** A wiki's users, read without its pages. Errors elsewhere in the wiki do not stop it. */
export class Roster {
  readonly source: Source;
  readonly settings: Settings;
  readonly listing: Listing;
  readonly file: string;
  readonly users: readonly User[];

  constructor(readonly folder: string) {
    const report = new Report();
    this.source = folderSource(folder);
    this.settings = readSettings(this.source, report);
    this.listing = scan(this.source, this.settings.ignore, report);
    this.file = this.listing.users[0] ?? "_users.yml";
    this.users = readUsers(this.source, this.listing.users[0], report);
    const unreadable = report.diagnostics.filter(
      ({ file, severity, code }) => severity === "error" && roleOf(file) === "users" && !MENDABLE.includes(code),
    );
    if (unreadable.length > 0) throw new WikiError(unreadable);
  }

  find(name: string): User | undefined {
    return this.users.find((user) => foldName(user.name) === foldName(name));
  }

  require(name: string): User {
    const user = this.find(name);
    if (user) return user;
    const names = this.users.map((each) => each.name);
    throw new CommandError(
      `there is no user called ${quote(name)}`,
      didYouMean(name, names, "see `gatefold user list`"),
    );
  }

  requireEnabled(name: string): User {
    const user = this.require(name);
    if (!user.disabled) return user;
    throw new CommandError(`${quote(user.name)} is disabled`, `to let them in, delete \`disabled\` in ${this.file}`);
  }

  /** Undefined for an address that no user has. Anything else must be a user's name. */
  findByNameOrEmail(who: string): User | undefined {
    if (this.find(who) || !who.includes("@")) return this.require(who);
    return this.users.find(({ emails }) => emails.includes(foldName(who)));
  }

  /** The users file, and the path of one user's entry in it. */
  open(name: string): { draft: YamlFile; entry: YamlPath } {
    const draft = new YamlFile(this.folder, this.file);
    return { draft, entry: [draft.keys([]).find((key) => key.normalize("NFC") === name) ?? name] };
  }
}

/** Reads the users afresh under a lock, so that two commands at once cannot lose each other's change. */
export async function changeUsers<Result>(
  folder: string,
  change: (roster: Roster) => Result | Promise<Result>,
): Promise<Result> {
  folderSource(folder);
  const file = join(folder, ".gatefold-users.lock");
  const deadline = Date.now() + LOCK_WAIT_MS;
  let lock = tryLock(file);
  while (typeof lock === "number" && Date.now() < deadline) {
    await sleep(50);
    lock = tryLock(file);
  }
  if (typeof lock === "number") {
    throw new CommandError(
      `process ${lock} is changing the users`,
      `wait for it; if it is not Gatefold, delete ${file}`,
    );
  }
  try {
    return await change(new Roster(folder));
  } finally {
    lock();
  }
}

/** Sets one key of a user's entry, which may be just `name:` so far. */
export function setField(draft: YamlFile, entry: YamlPath, key: string, value: NewValue): void {
  draft.set(...fieldChange(draft, entry, key, value));
}

export function fieldChange(draft: YamlFile, entry: YamlPath, key: string, value: NewValue): YamlChange {
  return draft.keys(entry).length === 0 ? [entry, new Map([[key, value]])] : [draft.field(entry, key), value];
}

export function deleteField(draft: YamlFile, entry: YamlPath, key: string): void {
  const field = draft.field(entry, key);
  if (draft.get(field) !== undefined) draft.delete(field);
}
