// Puts a site's folders in their places in the wiki. Gatefold's own files stay at the top, and the rest lies outside.

import { groupBy, memoize } from "../../base/collections.js";
import { baseName, type FilePath, filePath, folderOf, inFolder, pageExtensionOf, TOP } from "../../base/paths.js";
import { isOwnPath, roleOf } from "../../model/file-roles.js";
import type { SiteFolder } from "../../model/generator.js";
import { isOutside, outsidePath, type PathMap, pathOutside } from "../../model/path-map.js";
import { chunksOf, type FolderEntry, type Source } from "../../model/source.js";

/** A file or folder of the wiki. Several folders of the repository may make up one of the wiki's. */
type Entry = { readonly kind: FolderEntry["kind"]; readonly stored: FilePath[] };

/** What lies in one of the site's folders, and cannot have its place in the wiki. */
export type Displaced = { readonly stored: FilePath; readonly wanted: FilePath } & (
  | { readonly why: "own" }
  | { readonly why: "static" }
  | { readonly why: "taken"; readonly by: FilePath }
);

/** Lists a folder only when it is asked about, since a repository may hold far more than its site. */
export class SiteFolders implements PathMap {
  /** Of the folders that have been listed. */
  readonly displaced: Displaced[] = [];
  readonly #entries = memoize((folder: FilePath) => this.#read(folder));
  /** Those that exist. The earlier one gets a place that two files want. */
  readonly #present: readonly SiteFolder[];

  readonly source: Source = {
    list: (folder) => Array.from(this.#entries(folder), ([name, { kind }]) => ({ name, kind })),
    size: (path) => this.repository.size(this.inRepository(path)),
    read: (path) => this.repository.read(this.inRepository(path)),
    chunks: (path) => chunksOf(this.repository, this.inRepository(path)),
    follow: (path) => {
      const target = this.repository.follow(this.inRepository(path));
      return target === null ? null : this.inWiki(target);
    },
  };

  constructor(
    private readonly repository: Source,
    private readonly folders: readonly SiteFolder[],
  ) {
    // A folder that is named twice has one place, or its files would come under two rules.
    const distinct = Array.from(groupBy(folders, ({ path }) => path).values(), ([first]) => first);
    this.#present = distinct.filter(({ path }) => isPlainFolder(repository, path));
  }

  readonly inWiki = (stored: FilePath): FilePath => {
    if (isOwnPath(stored)) return stored;
    const folder = this.#holderOf(stored);
    const wanted = folder && rebased(stored, folder.path, folder.at);
    if (wanted === undefined) return outsidePath(stored);
    const isThere = this.#entryAt(wanted)?.stored.includes(stored) ?? this.inRepository(wanted) === stored;
    return isThere ? wanted : outsidePath(stored);
  };

  readonly inRepository = (path: FilePath): FilePath => {
    if (isOutside(path)) return pathOutside(path);
    if (isOwnPath(path)) return path;
    const [stored] = this.#entryAt(path)?.stored ?? [];
    if (stored !== undefined) return stored;
    const ofPages = this.folders.filter(({ holds }) => holds === "pages");
    const folder = deepest(ofPages, "at", path);
    return folder ? rebased(path, folder.at, folder.path) : path;
  };

  #holderOf(stored: FilePath): SiteFolder | undefined {
    return deepest(this.folders, "path", stored);
  }

  #entryAt(path: FilePath): Entry | undefined {
    if (path === TOP) return undefined;
    try {
      return this.#entries(folderOf(path)).get(baseName(path));
    } catch {
      // The scan reports a folder that cannot be read.
      return undefined;
    }
  }

  #read(folder: FilePath): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const add = (name: string, kind: Entry["kind"], stored: FilePath): void => {
      const [entry, wanted] = [entries.get(name), inFolder(folder, name)];
      if (!entry) entries.set(name, { kind, stored: [stored] });
      else if (entry.kind === "folder" && kind === "folder") entry.stored.push(stored);
      else this.displaced.push({ why: "taken", stored, wanted, by: entry.stored[0] ?? wanted });
    };
    if (folder === TOP) {
      for (const { name, kind } of this.repository.list(TOP)) {
        if (isOwnPath(filePath(name))) add(name, kind, filePath(name));
      }
    }
    for (const { at } of this.#present) {
      const [name] = at !== folder && contains(folder, at) ? rebased(at, folder, TOP).split("/") : [];
      if (name !== undefined && !entries.has(name)) entries.set(name, { kind: "folder", stored: [] });
    }
    for (const parent of this.#storedAs(folder)) {
      const isStatic = !isOwnPath(parent) && this.#holderOf(parent)?.holds === "static";
      for (const { name, kind } of this.repository.list(parent)) {
        const [stored, wanted] = [inFolder(parent, name), inFolder(folder, name)];
        const isOwn = isOwnPath(stored);
        if (isOwn ? parent === TOP : this.folders.some(({ path }) => path === stored)) continue;
        if (!isOwn && isOwnPath(wanted)) this.displaced.push({ why: "own", stored, wanted });
        else if (isStatic && kind !== "folder" && !isStaticFile(wanted))
          this.displaced.push({ why: "static", stored, wanted });
        else add(name, kind, stored);
      }
    }
    return entries;
  }

  /** The repository's folders that make up one of the wiki's, in the order of `folders`. */
  #storedAs(folder: FilePath): FilePath[] {
    const entry = folder === TOP ? undefined : this.#entries(folderOf(folder)).get(baseName(folder));
    const inherited = entry?.kind === "folder" ? entry.stored : [];
    const placed = this.#present.filter(({ at }) => at === folder && !isOwnPath(at)).map(({ path }) => path);
    return [...new Set([...inherited, ...placed])];
  }
}

/** Whether a folder exists, with no symlink on the way to it. Git would store that as a file. */
export function isPlainFolder(repository: Source, folder: FilePath): boolean {
  if (folder === TOP) return true;
  const isIt = ({ name, kind }: FolderEntry): boolean => name === baseName(folder) && kind === "folder";
  return isPlainFolder(repository, folderOf(folder)) && repository.list(folderOf(folder)).some(isIt);
}

function isStaticFile(path: FilePath): boolean {
  return roleOf(path) !== "acl" && pageExtensionOf(path) === "";
}

/** Spelling counts, as it does for git. */
function contains(folder: FilePath, path: FilePath): boolean {
  return folder === TOP || path === folder || path.startsWith(`${folder}/`);
}

/** The first of the innermost folders that hold a path. */
function deepest(folders: readonly SiteFolder[], side: "path" | "at", path: FilePath): SiteFolder | undefined {
  return folders.filter((folder) => contains(folder[side], path)).sort((a, b) => b[side].length - a[side].length)[0];
}

function rebased(path: FilePath, from: FilePath, to: FilePath): FilePath {
  return path === from ? to : inFolder(to, from === TOP ? path : path.slice(from.length + 1));
}
