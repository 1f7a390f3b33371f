// A `Tree` is read synchronously and a store is not, so each file must be fetched before it is read.

import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { GENERATORS } from "../../generators/index.js";
import { roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { type Tree, treeSource } from "../../model/tree.js";
import { GIT_IGNORE_FILE } from "../../wiki/cloned-wiki.js";
import { readSettings } from "../../wiki/settings.js";
import type { FileInfo } from "./store.js";

/** Leaves out submodules, and files too large for any reader of text. */
export function isWorthFetching({ kind, size }: FileInfo): boolean {
  return kind !== "other" && size <= LIMITS.settingsBytes;
}

/** Fetches all that reading a tree's settings needs, and its tool's. Symlinks come first, since the settings may be one. */
export async function fetchSettings(tree: Tree, fetch: (paths: readonly FilePath[]) => Promise<void>): Promise<void> {
  const paths = [...tree.keys()];
  await fetch(paths.filter((path) => tree.get(path)?.kind === "symlink"));
  const settings = paths.filter((path) => !path.includes("/") && roleOf(path) === "settings");
  const source = treeSource(tree);
  await fetch([...settings.map((path) => source.follow(path) ?? path), GIT_IGNORE_FILE]);
  const { generator } = readSettings(source, new Report());
  if (generator) await fetch(paths.filter(GENERATORS[generator].mayRead).map((path) => source.follow(path) ?? path));
}
