// Which file an include means, and what that file is to the wiki.
import { allOf, type Guard, not } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import { lazy, memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  filePath,
  folderOf,
  foldersAbove,
  inFolder,
  normalisePath,
  TOP,
} from "../../base/paths.js";
import type { Include } from "../../markdown/directives/directive.js";
import {
  GENERATED_MARKER,
  isCopyOfRuleFile,
  isOwnPath,
  isReadFolder,
  isRuleRole,
  type Listing,
  RULE_ROLES,
  roleIn,
  roleOf,
} from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { mountOf } from "../../model/mount.js";
import type { MoveLog } from "../../model/move-log.js";
import type { Page } from "../../model/page.js";
import { isOutside } from "../../model/path-map.js";
import type { Rules } from "../../model/rules.js";
import type { FolderEntry } from "../../model/source.js";
import { readText } from "../../model/text.js";
import type { WikiFiles } from "../wiki-files.js";
import type { Use } from "./expansion.js";

/** `path` is the file's in the wiki. One that may never be included counts as missing. */
export type IncludedFile = {
  readonly path: FilePath;
  readonly kind: Exclude<Use["kind"], "setting">;
  readonly exists: boolean;
};

/** Git's own files, secrets and state, and the groups of a wiki further down. */
const NEVER_INCLUDED = /(^|\/)(\.git|\.gatefold|\.wrangler|\.dev\.vars[^/]*|_groups|_comments)(\/|$)/i;

export type IncludingWiki = WikiFiles & { readonly listing: Listing; readonly rules: Rules; readonly moveLog: MoveLog };

export class IncludedFiles {
  readonly #entries = memoize((folder: FilePath) => this.#list(folder));
  readonly #listed = lazy(() => new Set([...this.wiki.listing.page, ...this.wiki.listing.attachment]));
  readonly #ruleFileTargets = lazy(() => {
    const { listing, source } = this.wiki;
    return new Set(RULE_ROLES.flatMap((role) => listing[role]).map((path) => source.follow(path)));
  });
  readonly #guards = new GuardTable();
  readonly #admitsSomeone = new Map<number, boolean>();

  /** Null if it is not text, or is larger than a page may be. */
  readonly textOf = memoize((path: FilePath) => readText(this.wiki.source, path, LIMITS.pageBytes, new Report()));

  constructor(private readonly wiki: IncludingWiki) {}

  /** The first place that holds the file, else the first that could. Undefined if the path leaves the repository. */
  find(include: Include, from: FilePath, page: Page): IncludedFile | undefined {
    const { paths, settings } = this.wiki;
    const candidates = this.#candidates(include, from);
    const found = candidates.find((stored) => this.#isPlainFile(stored)) ?? this.#findMoved(include, from);
    const stored = found ?? candidates[0];
    if (!stored) return undefined;
    const inWiki = paths.inWiki(stored);
    const kind = this.#kindOf(inWiki, found !== undefined);
    // A mount's writers pass no guard of this wiki's, so they get nothing but pages from outside their folder.
    const [home, mount] = [page.file, inWiki].map((file) => mountOf(settings.mounts, file));
    const isAllowed = (kind === "page" || home === mount) && !this.#holdsRules(stored, inWiki);
    return { path: inWiki, kind, exists: found !== undefined && isAllowed };
  }

  /** The repository's folders at which an include's path may start, best first. */
  basesOf({ base }: Include, from: FilePath): readonly FilePath[] {
    const { paths, settings, writtenFor } = this.wiki;
    return {
      file: [folderOf(paths.inRepository(from))],
      pages: [writtenFor?.site.folders[0]?.path ?? TOP],
      includes: writtenFor?.site.includeFolders ?? [settings.siteFolder ?? TOP],
      templates: writtenFor?.site.templateFolders ?? [],
    }[base];
  }

  #candidates(include: Include, from: FilePath): FilePath[] {
    return this.basesOf(include, from)
      .flatMap((folder) => normalisePath(filePath(`${folder}/${include.path.replaceAll("\\", "/")}`)) ?? [])
      .filter((stored) => stored.split("/").length <= LIMITS.folderDepth);
  }

  /** What the include meant before it, or the file that it names, was moved. */
  #findMoved(include: Include, from: FilePath): FilePath | undefined {
    const { paths, moveLog } = this.wiki;
    return [from, ...moveLog.earlierFilesOf(from)]
      .flatMap((earlier) => this.#candidates(include, earlier))
      .flatMap((stored) => [stored, paths.inRepository(moveLog.laterFileOf(paths.inWiki(stored)))])
      .find((stored) => this.#isPlainFile(stored));
  }

  /** Whether the rules of a file's place keep out anyone who may read the page. */
  isNarrowerThan(page: Page, path: FilePath): boolean {
    const { rules } = this.wiki;
    if (isOutside(path)) return false;
    const refused: Guard = allOf([rules.guard(page.name, "read"), not(rules.filePlace(path))]);
    const number = this.#guards.add(refused);
    const answer = this.#admitsSomeone.get(number) ?? rules.directory.findVisitor(refused) !== undefined;
    this.#admitsSomeone.set(number, answer);
    return answer;
  }

  /** An `_acl.yml` above a file that the wiki does not read, as in a folder that holds no pages. */
  unreadAclOver(path: FilePath): FilePath | undefined {
    const { paths, listing } = this.wiki;
    return foldersAbove(paths.inRepository(path))
      .flatMap((folder) =>
        [...this.#entries(folder).keys()]
          .filter((name) => roleOf(filePath(name)) === "acl")
          .map((name) => inFolder(folder, name)),
      )
      .find((stored) => !listing.acl.includes(paths.inWiki(stored)));
  }

  #kindOf(path: FilePath, exists: boolean): IncludedFile["kind"] {
    const { settings, writtenFor } = this.wiki;
    const role = roleIn(settings, path);
    // A file that a commit lacks may still lie in the checkout that is served, so it is judged by its name.
    const isPublished = exists
      ? this.#listed().has(path)
      : !isOutside(path) &&
        foldersAbove(path).every(isReadFolder) &&
        !settings.ignore.some((glob) => glob.matches(path)) &&
        !writtenFor?.exclusionOf(path);
    return isPublished && (role === "page" || role === "attachment") ? role : "unpublished";
  }

  #holdsRules(stored: FilePath, path: FilePath): boolean {
    const name = filePath(baseName(stored).toLowerCase());
    return (
      isOwnPath(stored) ||
      NEVER_INCLUDED.test(stored) ||
      isRuleRole(roleOf(name)) ||
      isCopyOfRuleFile(name.replace(/^\./, "")) ||
      this.#ruleFileTargets().has(path)
    );
  }

  /** Spelt exactly, with no symlink on the way, and in no folder of output or state. */
  #isPlainFile(stored: FilePath): boolean {
    return this.#entries(folderOf(stored)).get(baseName(stored)) === "file";
  }

  #list(folder: FilePath): Map<string, FolderEntry["kind"]> {
    try {
      const isPlain = folder === TOP || this.#entries(folderOf(folder)).get(baseName(folder)) === "folder";
      const entries = new Map((isPlain ? this.wiki.repository.list(folder) : []).map(({ name, kind }) => [name, kind]));
      return folder !== TOP && entries.has(GENERATED_MARKER) ? new Map() : entries;
    } catch {
      return new Map();
    }
  }
}
