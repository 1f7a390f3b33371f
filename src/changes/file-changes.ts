import type { Overlay } from "../model/overlay.js";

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
  /**
   * For a disk, which takes one file at a time: what ends someone's access. It is written before `files`, and stays if
   * they cannot be written. `files` is complete without it, so a commit ignores it.
   */
  readonly urgent?: Overlay;
};
