// Puts mounted repositories' files among the wiki's own. Nothing here runs git, so it works in the worker too.

import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { baseName, folderOf, foldersAbove, foldPath, inFolder, normalisePath, TOP } from "../../base/paths.js";
import { COMMENTS_PREFIX } from "../../model/file-roles.js";
import { listOrNone, MOUNT_MARKER, type Mount, mountOf, pathInWiki } from "../../model/mount.js";
import { layerSource, overlayTree } from "../../model/overlay.js";
import type { Source } from "../../model/source.js";
import { type Tree, type TreeFile, treeSource } from "../../model/tree.js";
import { readSettings } from "../settings.js";

/** The files of a mount's repository. A mount with none is closed: it has no pages, and nobody can make one. */
export type FilesOfMount = (mount: Mount) => Tree | undefined;

const MARKER_FILE: TreeFile = { kind: "other", id: "mounted", size: 0, read: () => new Uint8Array() };

/** Replaces a symlink from one repository into another. */
export const DANGLING_SYMLINK: TreeFile = {
  kind: "symlink",
  id: "dangling",
  size: 1,
  read: () => new TextEncoder().encode("/"),
};

/** Reports nothing: `readWiki` reports the faults in the settings. */
export function mountsIn(source: Source): readonly Mount[] {
  return readSettings(source, new Report()).mounts;
}

/** The outer repository's own files that lie in a mount's folder or block the way to it, under any spelling. */
export function conflictingFiles(outer: Source, mount: Mount): FilePath[] {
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

export function mountTree(outer: Tree, filesOf: FilesOfMount): Tree {
  const source = treeSource(outer);
  const overlay = mountedFiles(source, mountsIn(source), filesOf);
  if (overlay.size === 0) return outer;
  for (const [path, file] of outer) {
    // An outer symlink must not start to lead into a mount, whose text would be read as rules and quoted in errors.
    if (file.kind === "symlink" && source.follow(path) === null) overlay.set(path, DANGLING_SYMLINK);
  }
  return overlayTree(outer, overlay);
}

export function mountSource(outer: Source, mounts: readonly Mount[], filesOf: FilesOfMount): Source {
  return layerSource(outer, mountedFiles(outer, mounts, filesOf));
}

/** The files of all mounts, by their paths in the wiki. A mount that outer files conflict with stays closed. */
function mountedFiles(outer: Source, mounts: readonly Mount[], filesOf: FilesOfMount): Map<FilePath, TreeFile> {
  const overlay = new Map<FilePath, TreeFile>();
  for (const mount of mounts) {
    const files = conflictingFiles(outer, mount).length === 0 ? filesOf(mount) : undefined;
    if (!files) continue;
    overlay.set(inFolder(mount.folder, MOUNT_MARKER), MARKER_FILE);
    for (const [path, file] of files) {
      overlay.set(
        pathInWiki(mount.folder, path),
        file.kind === "symlink" && pointsOutside(path, file) ? DANGLING_SYMLINK : file,
      );
    }
  }
  return overlay;
}

/** A rule file that pointed out of the mount could be changed by whoever writes to the outer repository. */
function pointsOutside(path: FilePath, link: TreeFile): boolean {
  return normalisePath(inFolder(folderOf(path), new TextDecoder().decode(link.read()))) === null;
}
