// A wiki as it would be after a change, to be read and checked before anything is written.

import { type FilePath, inFolder } from "../base/paths.js";
import { isRuleRole, roleOf } from "./file-roles.js";
import type { FolderEntry, Source } from "./source.js";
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

/** The same for a source, which may be a folder on disk. A symlink among the new files leads only to others of them. */
export function overlaySource(base: Source, overlay: Overlay): Source {
  const added = treeSource(overlayTree(new Map(), overlay));
  const holderOf = (path: FilePath): Source => (overlay.has(path) ? added : base);
  // A rule file may be a symlink to a file that is replaced. No other file is read through a symlink.
  const locate = (path: FilePath): FilePath => {
    const target = !overlay.has(path) && isRuleRole(roleOf(path)) ? base.follow(path) : null;
    return target !== null && overlay.has(target) ? target : path;
  };
  return {
    ...base,
    list(folder) {
      const entries = added.list(folder);
      const names = new Set(entries.map(({ name }) => name));
      const isNew = entries.length > 0 && folder !== "" && base.follow(folder) === null;
      const stays = ({ name }: FolderEntry): boolean => !names.has(name) && !overlay.has(inFolder(folder, name));
      return [...(isNew ? [] : base.list(folder).filter(stays)), ...entries];
    },
    size(path) {
      const file = locate(path);
      return holderOf(file).size(file);
    },
    read(path) {
      const file = locate(path);
      return holderOf(file).read(file);
    },
    follow: (path) => holderOf(path).follow(path),
  };
}
