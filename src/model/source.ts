import type { Diagnostic } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";

export type FolderEntry = { readonly name: string; readonly kind: "file" | "folder" | "symlink" | "other" };

/** Where a wiki's files come from. Paths use `/`, start at the wiki's top, and are spelt as stored. */
export interface Source {
  list(folder: FilePath): FolderEntry[];
  size(path: FilePath): number;
  read(path: FilePath): Uint8Array;
  /** The same bytes piece by piece, for a file that may be too large to hold. Call it through `chunksOf`. */
  chunks?(path: FilePath): Iterable<Uint8Array>;
  /** Where a symlink ends up, or null if it dangles or leaves the wiki. */
  follow(path: FilePath): FilePath | null;
  /** What went wrong in getting the files. */
  readonly warnings?: readonly Diagnostic[];
}

export function chunksOf(source: Source, path: FilePath): Iterable<Uint8Array> {
  return source.chunks?.(path) ?? [source.read(path)];
}

/** The operating system's reason, without the call and the absolute path that Node adds. */
export function systemReason(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
