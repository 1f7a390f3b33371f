import { existsSync } from "node:fs";
import { join } from "node:path";
import { type FilePath, foldersAbove, inFolder, TOP } from "../../base/paths.js";
import type { PathMap } from "../../model/path-map.js";
import { checkoutAround } from "../../system/git/checkout.js";
import { type IndexEntry, indexEntries } from "../../system/git/index-files.js";
import { type Repository, tryGitLine } from "../../system/git/run.js";

/** What git tracks in a wiki's folder, or in a submodule of it. Its methods take and give paths in the wiki. */
export class TrackedFiles {
  readonly entries: readonly IndexEntry[];
  readonly ignoresCase: boolean;
  readonly #byKey: ReadonlyMap<string, IndexEntry>;

  /** The checkout around the wiki, and then each submodule that is checked out. None that git cannot read is among them. */
  static allIn(wikiFolder: string, paths: PathMap, top: FilePath = TOP): TrackedFiles[] {
    const checkout = checkoutAround(join(wikiFolder, top));
    if (!checkout || checkout.failure) return [];
    const own = new TrackedFiles(checkout, top, paths);
    const inner = own.entries.filter(({ kind, path }) => kind === "submodule" && own.isCheckedOut(path));
    return [own, ...inner.flatMap(({ path }) => TrackedFiles.allIn(wikiFolder, paths, paths.inRepository(path)))];
  }

  private constructor(
    readonly checkout: Repository,
    private readonly top: FilePath,
    private readonly paths: PathMap,
  ) {
    this.entries = indexEntries(checkout).map((entry) => ({ ...entry, path: paths.inWiki(inFolder(top, entry.path)) }));
    this.ignoresCase = tryGitLine(checkout, ["config", "--type=bool", "core.ignoreCase"]) === "true";
    this.#byKey = new Map(this.entries.map((entry) => [this.keyOf(entry.path), entry]));
  }

  /** The same for all spellings of a path that the disk takes for one file. */
  keyOf(path: FilePath): string {
    return (this.ignoresCase ? path.toLowerCase() : path).normalize("NFC");
  }

  entryFor(path: FilePath): IndexEntry | undefined {
    return this.#byKey.get(this.keyOf(path));
  }

  /** Whether the path lies in this repository, and not in a submodule of it. */
  holds(path: FilePath): boolean {
    const folders = foldersAbove(this.paths.inRepository(path));
    return (
      folders.includes(this.top) &&
      !folders.some((folder) => this.entryFor(this.paths.inWiki(folder))?.kind === "submodule")
    );
  }

  /** The path as this repository's git takes it. */
  relative(path: FilePath): FilePath {
    return this.paths.inRepository(path).slice(this.top === TOP ? 0 : this.top.length + 1) as FilePath;
  }

  onDisk(path: FilePath): string {
    return join(this.checkout.folder, this.relative(path));
  }

  isCheckedOut(submodule: FilePath): boolean {
    return existsSync(join(this.onDisk(submodule), ".git"));
  }
}
