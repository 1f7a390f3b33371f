import { type FilePath, foldersAbove } from "../../base/paths.js";
import type { Snapshot } from "../snapshot.js";
import type { FileChange, TreeDiff } from "../tree-diff.js";
import { type DiffNote, noteListing } from "./people.js";

/** Changes that can give anything to anyone, and whose effect no comparison of rules shows. */
export function notesOnFiles(base: Snapshot, head: Snapshot, changes: TreeDiff): DiffNote[] {
  // Against an empty tree, as in a first deploy, nothing was there to gain.
  const widens = base.tree.size > 0;
  const theme = changes.all.filter(({ role }) => role === "theme");
  const folders = new Set([...head.tree.keys()].flatMap(foldersAbove));
  const isSubmodule = ({ tree }: Snapshot, path: FilePath): boolean => {
    const entry = tree.get(path);
    return entry?.kind === "other" && entry.id !== "" && !/(^|\/)\./.test(path);
  };
  const unread = changes.all.filter(
    ({ file }) => isSubmodule(head, file) || (isSubmodule(base, file) && folders.has(file)),
  );
  const filesOf = (some: readonly FileChange[]): string[] => some.map(({ file }) => file);
  return [
    ...noteListing(
      "submodule-not-compared",
      ["Anyone may gain or lose anything in a submodule whose commits are not here; `git submodule update` gets them"],
      filesOf(unread),
      widens,
    ),
    ...noteListing(
      "theme-changed",
      ["The theme changes. Its files are public, and its templates and scripts can pass on all that any reader sees"],
      filesOf(theme.filter(({ to }) => to !== null)),
      widens,
    ),
    ...noteListing("theme-removed", ["Removed from the theme"], filesOf(theme.filter(({ to }) => to === null))),
  ];
}
