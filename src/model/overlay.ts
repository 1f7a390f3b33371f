// A wiki as it would be after a change, to be read and checked before anything is written.

import { type FilePath, inFolder } from "../base/paths.js";
import { isRuleRole, roleOf } from "./file-roles.js";
import { chunksOf, type FolderEntry, type Source } from "./source.js";
import type { Tree, TreeFile } from "./tree.js";
import { treeSource } from "./tree.js";

/** Files that are added or replaced. Null removes one. */
export type Overlay = ReadonlyMap<FilePath, TreeFile | null>;

export function overlayTree(base: Tree, overlay: Overlay): Tree {
  const tree = new Map(base);
  for (const [path, file] of overlay) {
    if (file) tree.set(path, file);
    else tree.delete(path);
  }
  return tree;
}

/** As `layerSource`, but a rule file that is a symlink to a replaced file gives the new bytes too. */
export function overlaySource(base: Source, overlay: Overlay): Source {
  const layered = layerSource(base, overlay);
  // Only rule files are ever read through a symlink.
  const locate = (path: FilePath): FilePath => {
    const target = !overlay.has(path) && isRuleRole(roleOf(path)) ? base.follow(path) : null;
    return target !== null && overlay.has(target) ? target : path;
  };
  return {
    ...base,
    ...layered,
    size: (path) => layered.size(locate(path)),
    read: (path) => layered.read(locate(path)),
    chunks: (path) => chunksOf(layered, locate(path)),
  };
}

/** Lays files over a source, which may be a folder on disk. No symlink leads from one of the two into the other. */
export function layerSource(base: Source, overlay: Overlay): Source {
  const added = treeSource(overlayTree(new Map(), overlay));
  const sourceOf = (path: FilePath): Source => (overlay.has(path) ? added : base);
  return {
    list(folder) {
      const entries = added.list(folder);
      const names = new Set(entries.map(({ name }) => name));
      const isNew = entries.length > 0 && folder !== "" && base.follow(folder) === null;
      const stays = ({ name }: FolderEntry): boolean => !names.has(name) && !overlay.has(inFolder(folder, name));
      return [...(isNew ? [] : base.list(folder).filter(stays)), ...entries];
    },
    size: (path) => sourceOf(path).size(path),
    read: (path) => sourceOf(path).read(path),
    chunks: (path) => chunksOf(sourceOf(path), path),
    follow: (path) => sourceOf(path).follow(path),
  };
}
