// Puts mounted repositories' files among the wiki's own. Nothing here runs git, so it works in the worker too.

import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath, inFolder, normalisePath, TOP } from "../../base/paths.js";
import { COMMENTS_PREFIX } from "../../model/file-roles.js";
import { listOrNone, MOUNT_MARKER, type Mount, mountOf, pathInWiki } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import { type Tree, type TreeFile, treeSource } from "../../model/tree.js";
import { readSettings } from "../settings.js";

/** The files of a mount's repository. A mount with none is closed: it has no pages, and nobody can make one. */
export type FilesOf = (mount: Mount) => Tree | undefined;
const NOTHING: TreeFile = { kind: "other", id: "mounted", size: 0, read: () => new Uint8Array() };

/** Stands in for a symlink from one repository into another. */
export const DANGLING_SYMLINK: TreeFile = {
  kind: "symlink",
  id: "dangling",
  size: 1,
  read: () => new TextEncoder().encode("/"),
};

/** Whoever reads the whole wiki reports what is wrong with its settings. */
export function mountsIn(source: Source): readonly Mount[] {
  return readSettings(source, new Report()).mounts;
}

/** The outer repository's own files that stand where a mount does, under any spelling. */
export function intruders(outer: Source, mount: Mount): FilePath[] {
  const onTheWay = new Set(
    [mount.folder, COMMENTS_PREFIX + mount.folder].flatMap((end) => foldersAbove(foldPath(`${end}/`))),
  );
  const search = (folder: FilePath): FilePath[] =>
    listOrNone(outer, folder).flatMap(({ name, kind }) => {
      const path = inFolder(folder, name);
      if (kind !== "folder") return onTheWay.has(foldPath(path)) || mountOf([mount], path) ? [path] : [];
      return onTheWay.has(foldPath(path)) || mountOf([mount], `${path}/`) ? search(path) : [];
    });
  return search(TOP).filter((path) => baseName(path) !== ".DS_Store");
}

export function mountTree(outer: Tree, filesOf: FilesOf): Tree {
  const source = treeSource(outer);
  const grafts = graftsFor(source, mountsIn(source), filesOf);
  if (grafts.size === 0) return outer;
  const tree = new Map([...outer, ...grafts]);
  for (const [path, file] of outer) {
    // Or the mount's text would be read as a rule file, and quoted in errors.
    if (file.kind === "symlink" && source.follow(path) === null) tree.set(path, DANGLING_SYMLINK);
  }
  return tree;
}

export function mountSource(outer: Source, mounts: readonly Mount[], filesOf: FilesOf): Source {
  const grafts = graftsFor(outer, mounts, filesOf);
  const inner = treeSource(grafts);
  const holder = (path: FilePath): Source => (grafts.has(path) ? inner : outer);
  return {
    list(folder) {
      const added = inner.list(folder);
      if (added.length === 0) return outer.list(folder);
      const names = new Set(added.map(({ name }) => name));
      const own = folder === "" || outer.follow(folder) !== null ? outer.list(folder) : [];
      return [...own.filter(({ name }) => !names.has(name)), ...added];
    },
    size: (path) => holder(path).size(path),
    read: (path) => holder(path).read(path),
    follow: (path) => holder(path).follow(path),
  };
}

/** A mount with intruders stays closed, and reading the wiki reports them. */
function graftsFor(outer: Source, mounts: readonly Mount[], filesOf: FilesOf): Tree {
  const grafts = new Map<FilePath, TreeFile>();
  for (const mount of mounts) {
    const files = intruders(outer, mount).length === 0 ? filesOf(mount) : undefined;
    if (!files) continue;
    grafts.set(inFolder(mount.folder, MOUNT_MARKER), NOTHING);
    for (const [path, file] of files) {
      grafts.set(
        pathInWiki(mount.folder, path),
        file.kind === "symlink" && leaves(path, file) ? DANGLING_SYMLINK : file,
      );
    }
  }
  return grafts;
}

/** A rule file that pointed out of the mount would be the outer repository's to write. */
function leaves(path: FilePath, link: TreeFile): boolean {
  return normalisePath(inFolder(folderOf(path), new TextDecoder().decode(link.read()))) === null;
}
