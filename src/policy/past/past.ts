// What a review may ask of the commits before a change. The hook answers with git, and the editor from its store.

import type { FilePath } from "../../base/paths.js";
import type { Snapshot } from "../snapshot.js";
import { TreeDiff } from "../tree-diff.js";

/** How many of a file's changes are looked through. Through a git host's API, each costs calls. */
const MAX_CHANGES = 50;

/** A commit that changed a file. */
export type PastChange = {
  readonly commit: string;
  readonly parents: readonly string[];
  /** In milliseconds, by the commit's own date. */
  readonly time: number;
  /** The id of the file as the commit left it. Undefined if it removed the file. */
  fileId(): Promise<string | undefined>;
  text(): Promise<string>;
  /** Whether it removed any file, as a move does. */
  removesFiles(): Promise<boolean>;
};

/** Its paths are the repository's. */
export interface Past {
  /** The commits from which the change says that it restores files. Nothing is believed of them. */
  readonly named: readonly string[];
  /** Newest first, up to `tip`, or else up to the commit that the change starts from. */
  changesTo(file: FilePath, tip?: string): AsyncIterable<PastChange>;
  snapshotAt(commit: string): Promise<Snapshot>;
}

/** A page as it last was before a change to it. That change was made at `time`, and `commit` is the one before it. */
export type PastVersion = {
  readonly commit: string;
  readonly time: number;
  readonly file: FilePath;
  text(): Promise<string>;
};

/**
 * The change that removed a file right after the commit `earlier`, in which it had this `id`. Undefined if there is none,
 * and if the file has been back since: its rules may then have been narrowed, and an older state must not outlive that.
 */
export async function removalAfter(
  past: Past,
  earlier: string,
  file: FilePath,
  id: string,
): Promise<PastChange | undefined> {
  let left = MAX_CHANGES;
  for await (const change of past.changesTo(file)) {
    const leftBehind = await change.fileId();
    if (leftBehind === undefined && change.parents.includes(earlier)) return change;
    if (leftBehind === id || --left === 0) break;
  }
  return undefined;
}

/** A page's earlier versions, newest first, through its renames and restores. */
export async function* earlierVersions(past: Past, today: FilePath): AsyncGenerator<PastVersion> {
  let left = MAX_CHANGES;
  let [file, tip]: [FilePath | null, string | undefined] = [today, undefined];
  /** The change that replaced the next version to be found. */
  let newer: PastChange | undefined;
  while (file !== null) {
    let oldest: PastChange | undefined;
    for await (const change of past.changesTo(file, tip)) {
      if (left-- === 0) return;
      const id = await change.fileId();
      if (id !== undefined) {
        // An earlier page of this name is another page, unless it came back as it was.
        if (oldest && oldest !== newer && id !== (await oldest.fileId())) break;
        const commit = newer?.parents[0];
        if (newer && commit !== undefined) yield { commit, time: newer.time, file, text: change.text };
        oldest = change;
      }
      newer = change;
    }
    [file, tip, newer] = [oldest ? await pathBefore(past, oldest, file) : null, oldest?.parents[0], oldest];
  }
}

/** Where a file was before the change that added it. Null unless that moved it. */
async function pathBefore(past: Past, change: PastChange, file: FilePath): Promise<FilePath | null> {
  const [parent] = change.parents;
  if (parent === undefined || !(await change.removesFiles())) return null;
  const [before, after] = [await past.snapshotAt(parent), await past.snapshotAt(change.commit)];
  const from = new TreeDiff(before, after).oldPath(after.wiki.paths.inWiki(file));
  return from === null ? null : before.wiki.paths.inRepository(from);
}
