import type { FilePath } from "../base/paths.js";
import { type PathMap, SAME_PATHS } from "./path-map.js";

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

/** The same history, by the paths that its files have in the wiki. */
export function historyInWiki(history: GitHistory, paths: PathMap): GitHistory {
  if (paths === SAME_PATHS) return history;
  return { ...history, versions: new Map(Array.from(history.versions, ([file, list]) => [paths.inWiki(file), list])) };
}
