import { type FilePath, TOP } from "../../base/paths.js";
import { type Overlay, overlayTree } from "../../model/overlay.js";
import type { Source } from "../../model/source.js";
import { fileIn, type TreeFile, treeSource } from "../../model/tree.js";
import { builtRevision } from "../../publish/built-revision.js";
import { type BuildInput, withMounts } from "../../publish/input.js";
import { changedOnDisk } from "../../publish/uncommitted.js";
import { folderSource } from "../../system/folder-source.js";
import { folderHistory } from "../../system/git/history.js";
import type { FetchResult } from "../../system/git/remote-copy.js";
import { treeAt } from "../../system/git/tree-at.js";

/**
 * The wiki to build after an edit: the last commit, plus the uncommitted files that are `served` already. Dropping
 * those could reopen a page or let a user back in, and taking any others would publish what nobody meant to.
 */
export function committedInput(folder: string, served: Overlay, fetches: Map<string, FetchResult>): BuildInput {
  const own: BuildInput = {
    source: sourceOf(folder, served),
    checkout: folder,
    history: () => folderHistory(folder),
    revision(wiki) {
      const revision = builtRevision(folder, wiki);
      return revision && { ...revision, uncommitted: revision.uncommitted && served.size > 0 };
    },
  };
  return withMounts(own, { need: "copy", fetches });
}

function sourceOf(folder: string, served: Overlay): Source {
  const [disk, changed, committed] = [folderSource(folder), changedOnDisk(folder), treeAt({ folder }, "HEAD")];
  const overlay = new Map<FilePath, TreeFile | null>();
  for (const [path, file] of committed) {
    // The checkout's own copy, since git may hold only a pointer to it.
    if (file.kind === "file" && !changed.has(path)) overlay.set(path, fileIn(disk, path, file.id));
  }
  for (const [path, file] of served) {
    if (committed.has(path) && !changed.has(path)) continue;
    overlay.set(path, file);
  }
  // The build looks at `.obsidian` for how to read links, and at `.git/config` for a GitHub wiki's address.
  const markers = disk.list(TOP).filter(({ name }) => name === ".obsidian" || name === ".git");
  const source = treeSource(overlayTree(committed, overlay));
  return {
    ...source,
    list: (path) => [...source.list(path), ...(path === TOP ? markers : [])],
    read: (path) => (path === ".git/config" ? disk : source).read(path),
  };
}
