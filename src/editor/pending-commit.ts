import { blobId } from "../base/digest.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import { type FileMove, moveInRepository } from "../changes/file-changes.js";
import type { Overlay } from "../model/overlay.js";
import { overlayInRepository } from "../model/path-map.js";
import { fileOf, type TreeFile } from "../model/tree.js";
import type { EditContext } from "./edit-context.js";
import type { FileList, Write } from "./store/store.js";

/** One change in two forms, both with the repository's paths: `files` is laid over a tree for the review, and `writes` go to the store. */
export type PendingCommit = { readonly files: Overlay; readonly writes: readonly Write[] };

/** Gives each new file its id in git, and leaves out those whose bytes have not changed. */
export function prepareCommit(
  { snapshot: { stored: tree }, wiki: { paths }, commit }: EditContext,
  filesInWiki: Overlay,
  movesInWiki: readonly FileMove[],
  earlier?: FileList,
): PendingCommit {
  const changed = overlayInRepository(filesInWiki, paths);
  const moves = movesInWiki.filter(({ isEdited }) => !isEdited).map((move) => moveInRepository(move, paths));
  const idAt = (path: FilePath): string => required(tree.get(path), path).id;
  const writes = moves.map(({ from, to }): Write => ({ kind: "move", from, path: to, oldId: idAt(from) }));
  const moved = new Set(moves.flatMap(({ from, to }) => [from, to]));
  const files = new Map<FilePath, TreeFile | null>(changed);
  for (const [path, file] of changed) {
    // A moved file may never have been fetched, so its bytes must not be read.
    if (moved.has(path)) continue;
    if (!file) {
      writes.push({ kind: "remove", path, oldId: idAt(path) });
      continue;
    }
    // Nor may one that comes back from an earlier commit.
    if (earlier?.get(path)?.id === file.id) {
      if (file.id === tree.get(path)?.id) files.delete(path);
      else writes.push({ kind: "restore", path, id: file.id, oldId: tree.get(path)?.id });
      continue;
    }
    const bytes = file.read();
    const [id, oldId] = [blobId(bytes, commit), tree.get(path)?.id];
    if (id === oldId) files.delete(path);
    else {
      files.set(path, fileOf(bytes, id));
      writes.push({ kind: "put", path, bytes, oldId });
    }
  }
  return { files, writes };
}
