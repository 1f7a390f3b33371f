// A commit holds only the id of a submodule's commit, but a build of the checkout reads the submodule's files.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { type FilePath, inFolder } from "../../base/paths.js";
import { overlayTree } from "../../model/overlay.js";
import type { Tree, TreeFile } from "../../model/tree.js";
import { envForOtherRepository, type Repository, tryGit } from "./run.js";
import { treeAt } from "./tree-at.js";

export type TreePair = { readonly base: Tree; readonly head: Tree };

/**
 * Two trees of the checkout `folder`, with their submodules' files. Nothing is fetched. A submodule whose commit is
 * missing on either side stays closed on both, or its files would seem to come or go.
 */
export function withSubmodules(folder: string, trees: TreePair): TreePair {
  const commitAt = (tree: Tree, path: FilePath): string | undefined => {
    const entry = tree.get(path);
    return entry?.kind === "other" && /^[\da-f]+$/.test(entry.id) ? entry.id : undefined;
  };
  const paths = [trees.base, trees.head].flatMap((tree) => [...tree.keys()].filter((path) => commitAt(tree, path)));
  const [older, newer] = [new Map<FilePath, TreeFile | null>(), new Map<FilePath, TreeFile | null>()];
  for (const path of new Set(paths)) {
    const repository = submoduleAt(join(folder, path));
    const [from, to] = [commitAt(trees.base, path), commitAt(trees.head, path)];
    const isHere = (commit?: string): boolean =>
      commit === undefined || (repository !== null && tryGit(repository, ["cat-file", "-e", `${commit}^{commit}`]).ok);
    if (!repository || !isHere(from) || !isHere(to)) continue;
    const filesAt = (commit?: string): Tree => (commit === undefined ? new Map() : treeAt(repository, commit, ""));
    const inner = withSubmodules(repository.folder, { base: filesAt(from), head: filesAt(to) });
    open(older, path, trees.base, inner.base);
    open(newer, path, trees.head, inner.head);
  }
  if (older.size + newer.size === 0) return trees;
  return { base: overlayTree(trees.base, older), head: overlayTree(trees.head, newer) };
}

/** The submodule's entry stays, as the `.git` in its folder, so that a move of it is still a change. */
function open(overlay: Map<FilePath, TreeFile | null>, path: FilePath, outer: Tree, files: Tree): void {
  const entry = outer.get(path);
  if (entry?.kind !== "other") return;
  overlay.set(path, null).set(inFolder(path, ".git"), entry);
  for (const [inner, file] of files) overlay.set(inFolder(path, inner), file);
}

/** Null unless it is checked out. */
function submoduleAt(folder: string): Repository | null {
  return existsSync(join(folder, ".git")) ? { folder, env: envForOtherRepository() } : null;
}
