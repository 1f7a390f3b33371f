import type { FilePath } from "../base/paths.js";
import type { Overlay } from "../model/overlay.js";
import type { PathMap } from "../model/path-map.js";

/** A file that changes its path. Unless it `isEdited`, it keeps its bytes, which then need not be read. */
export type FileMove = { readonly from: FilePath; readonly to: FilePath; readonly isEdited?: boolean };

export function moveInRepository(move: FileMove, { inRepository }: PathMap): FileMove {
  return { ...move, from: inRepository(move.from), to: inRepository(move.to) };
}

/**
 * What every change returns, together with the facts that its caller reports: `FileChanges & { name: string }`.
 *
 * A change is a function from a `Source` or `Tree` and a request to this. It writes nothing and reads no clock, so a
 * command can store its files on disk and the browser editor can commit them. It refuses by throwing a `CommandError`.
 */
export type FileChanges = {
  /**
   * Each changed file's new content, or null to delete it, in the order in which a disk should take them.
   * The paths are those in the wiki.
   * A move deletes the old path and puts the same `TreeFile` at the new one, so that its bytes need not be read.
   */
  readonly files: Overlay;
  /** Those of `files` that change their path. */
  readonly moves?: readonly FileMove[];
  /**
   * For a disk, which takes one file at a time: what ends someone's access. It is written before `files`, and stays if
   * they cannot be written. `files` is complete without it, so a commit ignores it.
   */
  readonly urgent?: Overlay;
};
