import type { FilePath } from "../base/paths.js";
/** What one commit did to one page. */
export type PageVersion = {
  readonly commit: string;
  /** In seconds. Like `author`, it comes from the commit and is not verified. */
  readonly time: number;
  readonly author: string;
  /** Smaller for a later commit. */
  readonly order: number;
  /** The ids of the file's contents; null where there was no file. */
  readonly before: string | null;
  readonly after: string | null;
};

export type GitHistory = {
  /** By file, newest first. */
  readonly versions: ReadonlyMap<FilePath, readonly PageVersion[]>;
  read(ids: Iterable<string>): ReadonlyMap<string, Uint8Array>;
  /** Why some or all of the versions are missing. */
  readonly failure?: { readonly reason: string; readonly fix: string };
};

export const NO_HISTORY: GitHistory = { versions: new Map(), read: () => new Map() };
