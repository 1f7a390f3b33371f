import { type FilePath, filePath } from "../../base/paths.js";
import type { StringKey } from "../../format/strings.js";
import type { TreeFile } from "../../model/tree.js";

export type FileInfo = Omit<TreeFile, "read">;

/** The wiki's files at one commit, by their paths in the wiki. */
export type FileList = ReadonlyMap<FilePath, FileInfo>;

export type Commit = {
  readonly id: string;
  readonly parents: readonly string[];
  readonly author: string;
  /** In seconds. */
  readonly time: number;
  readonly message: string;
};

/** A commit in the log of a file. Only a store that can tell cheaply gives the optional members. */
export type LogEntry = Commit & {
  /** The file as the commit left it, or null if it left none. */
  readonly blob?: FileInfo | null;
  readonly changesOnlyIt?: boolean;
};

/** `oldId` is the blob id of the file that is replaced, removed or moved. `restore` puts back a blob that the repository has. */
export type Write =
  | { readonly kind: "put"; readonly path: FilePath; readonly bytes: Uint8Array; readonly oldId?: string }
  | { readonly kind: "restore"; readonly path: FilePath; readonly id: string; readonly oldId?: string }
  | { readonly kind: "remove"; readonly path: FilePath; readonly oldId: string }
  | { readonly kind: "move"; readonly from: FilePath; readonly path: FilePath; readonly oldId: string };

export type NewCommit = {
  readonly parent: string;
  readonly writes: readonly Write[];
  readonly author: { readonly name: string; readonly email: string };
  readonly message: string;
};

export const LOG_BATCH = 50;

/** A git repository, as far as the editor uses one. */
export interface Store {
  /** The commit at the tip of the published branch. */
  head(): Promise<string>;
  list(commit: string): Promise<FileList>;
  read(ids: readonly string[]): AsyncIterable<readonly [id: string, bytes: Uint8Array]>;
  /** The commits up to `tip` that changed a file or folder, newest first, `LOG_BATCH` at a time. `batch` counts from 0. */
  log(tip: string, path: FilePath, batch: number): Promise<LogEntry[]>;
  /** `id` is whatever a visitor typed. */
  hasCommit(id: string): Promise<boolean>;
  /** The paths that a commit changed. Null if some lie outside the wiki, or the git host will not list them all. */
  changedPaths(commit: Commit): Promise<FilePath[] | null>;
  /** Makes one commit of all the writes, or none. Null if the branch is no longer at `parent`. */
  commit(commit: NewCommit): Promise<string | null>;
}

/** The repository cannot do what is asked. `key` names what the visitor is told, and the message is for the log. */
export class StoreFailure extends Error {
  constructor(
    readonly key: Extract<StringKey, `store_${string}`>,
    message: string,
  ) {
    super(message);
  }
}

/** Whether a text is a whole id of SHA-1 or SHA-256, and so safe to hand to git or put in a URL. */
export function isObjectId(text: string): boolean {
  return /^(?:[\da-f]{40}|[\da-f]{64})$/.test(text);
}

/** Turns a repository's paths into the wiki's, which lies at `prefix`. Null if any lies outside it. */
export function withinWiki(paths: readonly string[], prefix: string): FilePath[] | null {
  return paths.every((path) => path.startsWith(prefix))
    ? paths.map((path) => filePath(path.slice(prefix.length)))
    : null;
}

export function pathsOf(write: Write): FilePath[] {
  return write.kind === "move" ? [write.from, write.path] : [write.path];
}

/** Some of a list, small enough to keep: a store's own entries may hold on to the bytes of a whole tree. */
export function partOf(files: FileList, paths: ReadonlySet<FilePath>): FileList {
  const wanted = [...files].filter(([path]) => paths.has(path));
  return new Map(wanted.map(([path, { kind, id, size }]) => [path, { kind, id, size }]));
}
