// A `Tree` is read synchronously and a store is not, so each file must be fetched before it is read.

import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { isOutside } from "../../model/path-map.js";
import { type Tree, treeSource } from "../../model/tree.js";
import { GIT_IGNORE_FILE } from "../../wiki/cloned-wiki.js";
import { readSettings } from "../../wiki/settings.js";
import { findWikiFiles } from "../../wiki/wiki-files.js";
import type { FileInfo } from "./store.js";

type Fetch = (paths: readonly FilePath[]) => Promise<void>;

/** Leaves out submodules, and files too large for any reader of text. */
export function isWorthFetching({ kind, size }: FileInfo): boolean {
  return kind !== "other" && size <= LIMITS.settingsBytes;
}

/** Fetches all that reading a tree's settings needs, and its tool's. Symlinks come first, since the settings may be one. */
export async function fetchSettings(tree: Tree, fetch: Fetch): Promise<void> {
  const paths = [...tree.keys()];
  await fetch(paths.filter((path) => tree.get(path)?.kind === "symlink"));
  const settings = paths.filter((path) => !path.includes("/") && roleOf(path) === "settings");
  const source = treeSource(tree);
  await fetch([...settings.map((path) => source.follow(path) ?? path), GIT_IGNORE_FILE]);
  if (readSettings(source, new Report()).generator) await fetchToolSettings(tree, fetch);
}

/**
 * One of a tool's files may name the next, so the adapter runs until it asks for no new one. What it reads only when it
 * is asked about a page lies among the pages. Fetching all that it `mayRead` could mean every YAML file of a large repository.
 */
async function fetchToolSettings(tree: Tree, fetch: Fetch): Promise<void> {
  const source = treeSource(tree);
  const fetched = new Set<FilePath>();
  for (;;) {
    const asked: FilePath[] = [];
    const read = (path: FilePath): Uint8Array => {
      asked.push(path);
      return source.read(path);
    };
    const { paths, writtenFor } = findWikiFiles({ ...source, read }, new Report());
    const amongPages = [...tree.keys()].filter(
      (path) => writtenFor?.generator.mayRead(path) && !isOutside(paths.inWiki(path)),
    );
    const wanted = [...asked, ...amongPages].filter((path) => !fetched.has(path));
    if (wanted.length === 0) return;
    for (const path of wanted) fetched.add(path);
    await fetch(wanted.map((path) => source.follow(path) ?? path));
  }
}
