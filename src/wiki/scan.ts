import { quote, Report, startOf } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import {
  baseName,
  filePath,
  folderOf,
  foldersAbove,
  foldPath,
  inFolder,
  pageExtensionOf,
  TOP,
  withoutPageExtension,
} from "../base/paths.js";
import { originalOf } from "../model/copies.js";
import {
  type FileRole,
  GENERATED_MARKER,
  intendedPath,
  isReadFolder,
  isRuleRole,
  type Listing,
  RULE_ROLES,
  roleIn,
  roleOf,
} from "../model/file-roles.js";
import { splitFrontMatter } from "../model/front-matter.js";
import { alternativesOf, type Glob, reportIdleGlob } from "../model/glob.js";
import { LIMITS } from "../model/limits.js";
import { isRestriction } from "../model/page.js";
import { isOutside } from "../model/path-map.js";
import type { FolderEntry } from "../model/source.js";
import { readText, reportUnreadable } from "../model/text.js";
import type { WikiFiles } from "./wiki-files.js";

/** Lists the wiki's files by role, and reports each misnamed or skipped file whose rules would be lost. */
export function scan(files: WikiFiles, report: Report): Listing {
  const scanner = new Scanner(files, report);
  scanner.visit(TOP, 0);
  return scanner.finish();
}

class Scanner {
  readonly #listing: Listing = {
    settings: [],
    users: [],
    acl: [],
    group: [],
    shares: [],
    expect: [],
    moves: [],
    theme: [],
    page: [],
    attachment: [],
    comment: [],
    private: [],
  };
  /** The alternatives of each glob that have matched nothing so far. */
  readonly #unused: Map<Glob, Glob[]>;
  readonly #misnamed = new Map<FilePath, string>();
  /** Pages that are left out. A folder of the same name would lose their rules. */
  readonly #unreadPages: FilePath[] = [];
  readonly #ignoredAcls: FilePath[] = [];
  /** Tools pass over `.acl.yml` and `_access.yml` for their names, which does not make them harmless. */
  readonly #excludedByName: FilePath[] = [];
  /** The targets of rule files that are symlinks. They are never published as attachments. */
  readonly #ruleFileTargets = new Set<FilePath>();

  constructor(
    private readonly files: WikiFiles,
    private readonly report: Report,
  ) {
    this.#unused = new Map(files.settings.ignore.map((glob) => [glob, alternativesOf(glob)]));
  }

  visit(folder: FilePath, depth: number): void {
    let entries: FolderEntry[];
    try {
      entries = this.files.source.list(folder);
    } catch (error) {
      if (!this.#isIgnored(folder)) reportUnreadable(folder, error, this.report);
      return;
    }
    if (folder !== "" && entries.some(({ name }) => name === GENERATED_MARKER)) return;
    for (const { name, kind } of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = inFolder(folder, name);
      const isSkipped =
        kind === "folder" ? !isReadFolder(path) : name === "node_modules" || baseName(folder) === ".gitbook";
      if (isSkipped) this.#isIgnored(path);
      else if (kind !== "folder") this.#addFile(path, kind);
      else if (depth < LIMITS.folderDepth) this.visit(path, depth + 1);
      else {
        const cause = `folders are nested more than ${LIMITS.folderDepth} deep`;
        this.report.error(startOf(path), "too-deep", cause, "move this folder further up");
      }
    }
  }

  #addFile(path: FilePath, kind: FolderEntry["kind"]): void {
    const role = roleIn(this.files.settings, path);
    const isExcluded = this.files.writtenFor?.exclusionOf(path) !== undefined;
    const isListed = this.#isIgnored(path);
    if (isExcluded && !isListed && /^[._]/.test(baseName(path))) this.#excludedByName.push(path);
    const ignored = isListed || isExcluded;
    // `ignore: ["_*"]` must not drop the rules of pages that are still published.
    if (ignored && role === "acl") this.#ignoredAcls.push(path);
    else if (ignored && role === "page") this.#unreadPages.push(path);
    else if (ignored && !isRuleRole(role)) return;
    else if (kind === "symlink" && !this.#acceptsSymlink(path, role)) return;
    else if (kind !== "other") this.#listing[role].push(path);

    const intended = ignored || isRuleRole(role) || role === "theme" ? null : intendedPath(path);
    if (intended !== null) this.#misnamed.set(path, intended);
  }

  /**
   * Rule files may be symlinks. A page or file under a second name would come under a second rule, so a page may lead
   * only to Markdown outside the wiki, as `docs/index.md` often does to the repository's README.
   */
  #acceptsSymlink(path: FilePath, role: FileRole): boolean {
    if (role === "private") return true;
    const target = this.files.source.follow(path);
    if (target === null || (isOutside(target) && isRuleRole(role))) {
      const fix = "replace it with a copy, or list it under `ignore` in gatefold.yml";
      this.report.error(startOf(path), "symlink", "this symlink leaves the wiki or points at nothing", fix);
    } else if (isRuleRole(role)) {
      this.#ruleFileTargets.add(target);
      return true;
    } else if (role === "page" && isOutside(target) && pageExtensionOf(target) !== "") return true;
    else {
      const cause = `this symlink to ${quote(this.files.paths.inRepository(target))} is not published`;
      this.report.warn(startOf(path), "symlink", cause, "link to the real file instead");
      if (role === "page") this.#unreadPages.push(path);
    }
    return false;
  }

  /** Also records that the matching globs are in use. */
  #isIgnored(path: FilePath): boolean {
    const matching = this.files.settings.ignore.filter((glob) => glob.matches(path));
    for (const glob of matching) {
      const unused = required(this.#unused.get(glob), "a glob of `ignore`");
      this.#unused.set(
        glob,
        unused.filter((each) => !each.matches(path)),
      );
    }
    return matching.length > 0;
  }

  finish(): Listing {
    const { page, acl } = this.#listing;
    const attachment = this.#listing.attachment.filter((path) => !this.#ruleFileTargets.has(path));
    const published = [...page, ...attachment];
    const liveFolders = new Set(published.flatMap((path) => foldersAbove(foldPath(path))));
    acl.push(...this.#ignoredAcls.filter((path) => liveFolders.has(folderOf(foldPath(path)))));
    for (const path of this.#excludedByName.filter((each) => liveFolders.has(folderOf(foldPath(each))))) {
      if (this.files.writtenFor?.settingsFiles.has(this.files.paths.inRepository(path))) continue;
      const intended = intendedPath(path);
      if (intended !== null) this.#misnamed.set(path, intended);
      if (pageExtensionOf(path) === "") this.#listing.private.push(path);
    }

    for (const glob of [...this.#unused.values()].flat())
      reportIdleGlob(glob, published, this.report, this.files.paths);
    for (const path of this.#unreadPages) {
      if (!liveFolders.has(foldPath(withoutPageExtension(path)))) continue;
      const exclusion = this.files.writtenFor?.exclusionOf(path);
      if (exclusion && !mayHaveRules(this.files, path)) continue;
      const why = exclusion ? `, because ${exclusion.cause}` : "";
      const cause = `this page is not read${why}, so its rules cannot reach the folder of the same name`;
      this.report.error(startOf(path), "unread-parent", cause, "leave the folder out too, or make the page a draft");
    }
    this.#reportMisnamed();
    this.#reportDuplicates();
    return { ...this.#listing, attachment };
  }

  #reportMisnamed(): void {
    const ruleFiles = new Set(RULE_ROLES.flatMap((role) => this.#listing[role]).map(foldName));
    const lacksSettings = this.#listing.settings.length === 0 && !this.files.writtenFor;
    for (const [path, intended] of this.#misnamed) {
      // A copy beside the real file is no error. `straysInFiles` warns of those that may be the newer of the two.
      const original = foldName(originalOf(path)?.path ?? path);
      if (ruleFiles.has(original) || ruleFiles.has(original.replace(/(^|\/)\._?(?=[_g])/, "$1"))) continue;
      const isAboveWiki = lacksSettings && roleOf(filePath(baseName(path))) === "settings";
      const fix = isAboveWiki
        ? "if the wiki is the folder that holds this file, run the command there, or name that folder with --input"
        : `did you mean ${quote(this.files.paths.inRepository(filePath(intended)))}? If it holds no rules, list it under \`ignore\` in gatefold.yml`;
      this.report.error(startOf(path), "near-miss-file", "this looks like a rule file, but is not read as one", fix);
    }
  }

  #reportDuplicates(): void {
    const first = new Map<string, FilePath>();
    for (const path of RULE_ROLES.flatMap((role) => this.#listing[role])) {
      const key = (roleOf(path) === "group" ? foldName(path) : foldPath(path)).replace(/\.ya?ml$/, "");
      const other = first.get(key);
      if (other === undefined) first.set(key, path);
      else {
        this.report.error(startOf(path), "two-rule-files", `${quote(other)} has the same job`, "keep one of the two");
      }
    }
  }
}

/** A site that comes from another tool may well leave out a page and publish its folder. That harms only if it has rules. */
function mayHaveRules({ source, settings }: WikiFiles, page: FilePath): boolean {
  const text = readText(source, page, LIMITS.pageBytes, new Report());
  const fields = text === null ? undefined : splitFrontMatter(text, page, new Report(), settings.generator)?.fields;
  return fields?.some(isRestriction) ?? true;
}
