import { UserDirectory } from "../../acl/user-directory.js";
import { groupBy, lazy } from "../../base/collections.js";
import { CommandError, quote, Report, WikiError } from "../../base/diagnostic.js";
import { finderByName, foldName } from "../../base/names.js";
import type { FilePath } from "../../base/paths.js";
import { didYouMean } from "../../base/suggest.js";
import { groupNameOf } from "../../dialects/common/group-files.js";
import { type Listing, roleOf, USERS_FILE } from "../../model/file-roles.js";
import type { User } from "../../model/people.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import type { YamlPath } from "../../model/yaml-editor.js";
import { scan } from "../../wiki/scan.js";
import { readUsers } from "../../wiki/users.js";
import { readOutline } from "../../wiki/wiki.js";
import { findWikiFiles, type WikiFiles } from "../../wiki/wiki-files.js";
import { YamlFile } from "../yaml-file.js";

/** Errors that lie within one user's entry. They stop no change, since a new password or a removal may fix them. */
const ENTRY_ERRORS = [
  "bad-hash",
  "no-value",
  "bad-email",
  "shared-email",
  "shared-login",
  "unknown-key",
  "bad-date",
  "bad-window",
];

/** Where a group is written. `bodyLine` is null unless the file is a page. */
type GroupFile = { readonly name: string; readonly file: FilePath; readonly bodyLine: number | null };

/** A wiki's users, read without its pages. Errors elsewhere in the wiki do not stop it. */
export class Roster {
  readonly files: WikiFiles;
  readonly settings: Settings;
  readonly listing: Listing;
  readonly file: FilePath;
  readonly users: readonly User[];
  readonly #directory: UserDirectory<User>;
  /** By address. Several users may have one by mistake. */
  readonly #holders = lazy(() =>
    groupBy(
      this.users.flatMap((user) => [...new Set(user.emails)].map((email) => ({ email, user }))),
      ({ email }) => email,
    ),
  );

  /** Only where groups are pages does this read the pages. */
  readonly groups = lazy((): GroupFile[] => {
    if (this.settings.dialect.ruleFiles.includes("group")) {
      return this.listing.group.map((file) => ({ name: groupNameOf(file), file, bodyLine: null }));
    }
    const { pages, rules } = readOutline(this.source, new Report());
    const bodyLines = new Map(pages.map(({ file, bodyLine }) => [file, bodyLine]));
    return rules.directory.groups.map(({ name, at: { file } }) => ({
      name,
      file,
      bodyLine: bodyLines.get(file) ?? null,
    }));
  });

  readonly #groupCalled = lazy(() => finderByName(this.groups()));

  constructor(readonly source: Source) {
    const report = new Report();
    this.files = findWikiFiles(source, report);
    this.settings = this.files.settings;
    this.listing = scan(this.files, report);
    this.file = this.listing.users[0] ?? USERS_FILE;
    this.users = readUsers(source, this.listing.users[0], this.settings.timezone, report);
    this.#directory = new UserDirectory(this.users, []);
    const unreadable = report.diagnostics.filter(
      ({ file, severity, code }) => severity === "error" && roleOf(file) === "users" && !ENTRY_ERRORS.includes(code),
    );
    if (unreadable.length > 0) throw new WikiError(unreadable);
  }

  find(name: string): User | undefined {
    return this.#directory.user(name);
  }

  findGroup(name: string): GroupFile | undefined {
    return this.#groupCalled()(name);
  }

  /** By their name, or else by one of their addresses. */
  findByAnyName(who: string): User | undefined {
    if (!this.#directory.meansAddress(who)) return this.find(who);
    const holders =
      this.#holders()
        .get(foldName(who))
        ?.map(({ user }) => user) ?? [];
    refuseAmbiguous(who, holders);
    return holders[0];
  }

  /** Takes a name or an address. */
  require(name: string): User {
    const user = this.findByAnyName(name);
    if (user?.name === name.normalize("NFC")) return user;
    refuseAmbiguous(
      name,
      this.users.filter((each) => foldName(each.name) === foldName(name)),
    );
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
    throw new CommandError(
      `${quote(user.name)} is disabled`,
      `to let them in, enable them at /-/people, or delete \`disabled\` in ${this.file}`,
    );
  }

  /** Undefined for an address that no user has. Anything else must be a user's name. */
  findByNameOrEmail(who: string): User | undefined {
    return this.#directory.meansAddress(who) ? this.findByAnyName(who) : this.require(who);
  }

  /** The users file, and the path of one user's entry in it. */
  open(name: string): { yaml: YamlFile; entry: YamlPath } {
    const yaml = new YamlFile(this.source, this.file);
    return { yaml, entry: [yaml.keys([]).find((key) => key.normalize("NFC") === name) ?? name] };
  }
}

function refuseAmbiguous(typed: string, users: readonly User[]): void {
  if (users.length < 2) return;
  const names = users.map(({ name }) => quote(name));
  throw new CommandError(`${quote(typed)} could be ${names.join(" or ")}`, "type the name as it is listed");
}
