import type { TreeFile } from "../../model/tree.js";

export type FileInfo = Omit<TreeFile, "read">;

/** The wiki's files at one commit, by their paths in the wiki. */
export type FileList = ReadonlyMap<string, FileInfo>;

export type Commit = {
  readonly id: string;
  readonly parents: readonly string[];
  readonly author: string;
  /** In seconds. */
  readonly time: number;
  readonly message: string;
};

/** `was` is the id of the file that is replaced, removed or moved. */
export type Write =
  | { readonly kind: "put"; readonly path: string; readonly bytes: Uint8Array; readonly was?: string }
  | { readonly kind: "remove"; readonly path: string; readonly was: string }
  | { readonly kind: "move"; readonly from: string; readonly path: string; readonly was: string };

export type NewCommit = {
  readonly parent: string;
  readonly writes: readonly Write[];
  readonly author: { readonly name: string; readonly email: string };
  readonly message: string;
};

export const LOG_BATCH = 50;

/** All that the editor asks of a repository. */
export interface Store {
  /** The commit at the tip of the published branch. */
  head(): Promise<string>;
  list(commit: string): Promise<FileList>;
  read(ids: readonly string[]): AsyncIterable<readonly [id: string, bytes: Uint8Array]>;
  /** The commits up to `tip` that changed a file, newest first, `LOG_BATCH` at a time. `batch` counts from 0. */
  log(tip: string, path: string, batch: number): Promise<Commit[]>;
  /** The paths that a commit changed. Null if some lie outside the wiki, or the host will not list them all. */
  touched(commit: Commit): Promise<string[] | null>;
  /** Makes one commit of all the writes, or none. Null if the branch is no longer at `parent`. */
  commit(commit: NewCommit): Promise<string | null>;
}

/** The repository cannot do what is asked. `key` names what the visitor is told, and the message is for the log. */
export class StoreFailure extends Error {
  constructor(
    readonly key: "store_down" | "store_refused" | "store_uncommitted" | "store_none" | "store_too_large",
    message: string,
  ) {
    super(message);
  }
}

/** The calls that one request may make are spent. */
export class OutOfCalls extends Error {}

export function withinWiki(paths: readonly string[], prefix: string): string[] | null {
  return paths.every((path) => path.startsWith(prefix)) ? paths.map((path) => path.slice(prefix.length)) : null;
}

export function pathsOf(write: Write): string[] {
  return write.kind === "move" ? [write.from, write.path] : [write.path];
}
