import type { Source } from "../../model/source.js";
import { treeSource } from "../../model/tree.js";
import { builtRevision } from "../../publish/built-revision.js";
import { type BuildInput, mounted } from "../../publish/input.js";
import { changedOnDisk } from "../../publish/uncommitted.js";
import { folderSource } from "../../system/folder-source.js";
import { readHistory } from "../../system/git/history.js";
import { treeAt } from "../../system/git/revision.js";

/**
 * The wiki to build after an edit: the last commit. Of the work that is not committed it takes just what is `served` already: to drop that
 * could reopen a page or let a user back in, and to take more would publish what nobody meant to.
 */
export function committedInput(folder: string, served: ReadonlyMap<string, Uint8Array | null>): BuildInput {
  return mounted({
    source: sourceOf(folder, served),
    checkout: folder,
    past: () => readHistory({ folder }),
    revision(wiki) {
      const revision = builtRevision(folder, wiki);
      return revision && { ...revision, uncommitted: revision.uncommitted && served.size > 0 };
    },
  });
}

function sourceOf(folder: string, served: ReadonlyMap<string, Uint8Array | null>): Source {
  const [disk, changed, committed] = [folderSource(folder), changedOnDisk(folder), treeAt({ folder }, "HEAD")];
  const tree = new Map(committed);
  for (const [path, file] of committed) {
    // The checkout's own copy, since git may hold only a pointer to it.
    if (file.kind === "file" && !changed.has(path))
      tree.set(path, { ...file, size: disk.size(path), read: () => disk.read(path) });
  }
  for (const [path, bytes] of served) {
    if (committed.has(path) && !changed.has(path)) continue;
    if (bytes) tree.set(path, { kind: "file", id: "", size: bytes.length, read: () => bytes });
    else tree.delete(path);
  }
  // These say how links are read, and which GitHub wiki this is a clone of.
  const marks = disk.list("").filter(({ name }) => name === ".obsidian" || name === ".git");
  const source = treeSource(tree);
  return {
    ...source,
    list: (path) => [...source.list(path), ...(path === "" ? marks : [])],
    read: (path) => (path === ".git/config" ? disk : source).read(path),
  };
}
