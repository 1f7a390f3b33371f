import { allOf, type Guard, not, type Rule } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { quote, type Report } from "../../base/diagnostic.js";
import type { FilePath, PageName, PathKey } from "../../base/paths.js";
import { foldersAbove, foldPath, newFileFor } from "../../base/paths.js";
import { WikiDirectory } from "../../model/directory.js";
import { namesOf, textOf, type Word } from "../../model/fields.js";
import { type Mount, mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { ownerNameOf } from "../../model/page.js";
import type { RuleInput, Rules, StrayContext } from "../../model/rules.js";
import { NO_DELEGATIONS } from "../../model/rules.js";
import { readNativePeople } from "../common/group-files.js";
import type { PrincipalNames } from "../common/principal-names.js";
import { checkOwnKeys } from "../common/stray-keys.js";
import { AclReader } from "./acl-reader.js";
import { type Acl, type AclSubject, compileFilePlace, compileNative } from "./compile.js";
import { Levels, type PathRule } from "./levels.js";

type Compiled = AclSubject & { readonly guards: Partial<Record<Right, Guard>> };

export class NativeRules implements Rules {
  readonly directory: WikiDirectory;
  readonly admins: readonly Rule[];
  readonly strays: StrayContext;
  readonly delegations = NO_DELEGATIONS;
  readonly #names: PrincipalNames;
  readonly #levels: Levels;
  readonly #mounts: readonly Mount[];
  readonly #byPage = new Map<PathKey, Compiled>();
  readonly #bySignature = new Map<string, Compiled>();
  readonly #aclNumbers = new Map<Acl, number>();

  constructor(input: RuleInput) {
    const { settings, users, pages, report } = input;
    const { names, groups } = readNativePeople(input);
    this.#names = names;
    this.directory = new WikiDirectory(users, groups);
    this.admins = names.admins(namesOf(settings.fields.admins, report));
    this.#levels = new Levels(input, new AclReader(settings.fields.acls, names, report, settings.mounts));
    this.#mounts = settings.mounts;

    this.strays = { ownKeys: settings.ownKeys, dialect: settings.dialect, isPrincipal: (word) => names.has(word) };
    for (const page of pages) {
      checkOwnKeys(page.own, this.strays, report);
      textOf(page.owner, report);
      const [name, owner] = [ownerNameOf(page), names.ownerOf(page)];
      if (name && !owner) names.userOrGroup(name);
      this.#byPage.set(foldPath(page.name), this.#subject(page.name, page.file, owner));
    }
    if (report.failed) return;
    this.#warnOfOpenedGlobs(pages, report);
    for (const rule of this.#levels.pathRules) this.#warnOfShallowGlob(rule, pages, report);
  }

  guard(page: PageName, right: Right): Guard {
    const subject = this.#byPage.get(foldPath(page)) ?? this.#subject(page, newFileFor(page), null);
    subject.guards[right] ??= compileNative(subject, right, this.admins);
    return subject.guards[right];
  }

  filePlace(path: FilePath): Guard {
    return compileFilePlace(this.#levels.above(path), this.#levels.site, this.admins);
  }

  /** A file in a page's folder has that page's owner. */
  onFile(path: FilePath, right: Right): Guard {
    const [parentPage] = foldersAbove(foldPath(path))
      .filter((folder) => mountOf(this.#mounts, folder) === mountOf(this.#mounts, path))
      .flatMap((folder) => this.#byPage.get(folder) ?? []);
    const levels = [...this.#levels.above(path), this.#levels.site];
    return compileNative({ levels, owner: parentPage?.owner ?? null }, right, this.admins);
  }

  resolve(word: Word, report: Report): Principal | null {
    return this.#names.resolve(word, report);
  }

  ownerOf(page: Page): Principal | null {
    return this.#names.ownerOf(page);
  }

  #subject(name: PageName, file: FilePath, owner: Principal | null): Compiled {
    const own = this.#levels.ofPage(name);
    const levels = [...(own ? [own] : []), ...this.#levels.above(file), this.#levels.site];
    for (const acl of levels) this.#aclNumbers.set(acl, this.#aclNumbers.get(acl) ?? this.#aclNumbers.size);
    const signature = `${levels.map((acl) => this.#aclNumbers.get(acl)).join()} ${owner}`;
    const subject = this.#bySignature.get(signature) ?? { levels, owner, guards: {} };
    this.#bySignature.set(signature, subject);
    return subject;
  }

  /** `hr/*` stops at the folder's own files, which is easy to forget by the time that it has a subfolder. */
  #warnOfShallowGlob({ glob, acl }: PathRule, pages: readonly Page[], report: Report): void {
    if (!glob.text.trim().endsWith("/*") || !(acl.allow.read || acl.deny.read)) return;
    const seen = new Set<Compiled>();
    for (const page of pages) {
      const subject = this.#byPage.get(foldPath(page.name));
      const subfolder = foldersAbove(page.file).find((folder) => folder !== "" && glob.matches(folder));
      if (!subject || subfolder === undefined || subject.levels.includes(acl) || seen.has(subject)) continue;
      seen.add(subject);
      const levels = [...this.#levels.above(subfolder), this.#levels.site];
      if (subject.levels.some((level) => level.allow.read && !levels.includes(level))) continue;
      const byGlob = compileNative({ levels, owner: subject.owner }, "read", this.admins);
      const extra = this.directory.findVisitor(allOf([this.guard(page.name, "read"), not(byGlob)]));
      if (!extra) continue;
      const cause = `the glob ${quote(glob.text)} stops at subfolders, so ${extra.description} may read ${quote(page.name)}`;
      report.warn(glob.at, "shallow-glob", cause, "end it in `/**`, or give the subfolder a rule of its own");
      return;
    }
  }

  #warnOfOpenedGlobs(pages: readonly Page[], report: Report): void {
    const seen = new Set<Compiled>();
    for (const page of pages) {
      const subject = this.#byPage.get(foldPath(page.name));
      if (!subject || seen.has(subject)) continue;
      seen.add(subject);
      const nearest = subject.levels.find(({ allow }) => allow.read);
      for (const { glob, acl } of this.#levels.pathRules) {
        if (acl === nearest || !acl.allow.read || !subject.levels.includes(acl) || !glob.matches(page.file)) continue;
        const levels = subject.levels.slice(subject.levels.indexOf(acl));
        const byGlob = compileNative({ levels, owner: subject.owner }, "read", this.admins);
        const extra = this.directory.findVisitor(allOf([this.guard(page.name, "read"), not(byGlob)]));
        if (!extra) continue;
        const cause = `this opens ${quote(page.name)} to ${extra.description}, whom the glob ${quote(glob.text)} keeps out`;
        const fix = "if that is not meant, narrow this rule, or give the glob a `deny`";
        report.warn(nearest?.allow.read?.origin.at ?? glob.at, "wider-than-glob", cause, fix);
      }
    }
  }
}
