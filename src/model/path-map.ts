// Under `written_for`, a file's path in the wiki is not its path in the repository. All that reads a wiki works on the
// former, and only what prints a path, writes a file or asks git needs the latter.

import type { Place } from "../base/diagnostic.js";
import { type FilePath, filePath } from "../base/paths.js";
import type { Overlay } from "./overlay.js";

/** A renaming of every path, of files that do not exist too. A repository's paths start where gatefold.yml lies. */
export type PathMap = {
  /** No two files get the same path. One that lies outside the wiki gets a path for which `isOutside` holds. */
  readonly inWiki: (path: FilePath) => FilePath;
  /** Undoes `inWiki`. A file that does not exist yet goes beside the pages. */
  readonly inRepository: (path: FilePath) => FilePath;
};

export const SAME_PATHS: PathMap = { inWiki: (path) => path, inRepository: (path) => path };

/** No name in git or on a disk can hold a NUL, so no file of the wiki is below this. */
const OUTSIDE = ".\0outside/";

/** The path under which the wiki's source reads, but never lists, a file that lies outside the wiki. */
export function outsidePath(inRepository: FilePath): FilePath {
  return filePath(OUTSIDE + inRepository);
}

export function isOutside(path: FilePath): boolean {
  return path.startsWith(OUTSIDE);
}

/** Undoes `outsidePath`. */
export function pathOutside(path: FilePath): FilePath {
  return filePath(path.slice(OUTSIDE.length));
}

/** A change of the wiki's files, as the repository must take it. */
export function overlayInRepository(files: Overlay, paths: PathMap): Overlay {
  return new Map(Array.from(files, ([path, file]) => [paths.inRepository(path), file]));
}

export function placeInRepository<At extends Place>(at: At, paths: PathMap): At {
  return { ...at, file: paths.inRepository(at.file) };
}

export function placeInWiki<At extends Place>(at: At, paths: PathMap): At {
  return { ...at, file: paths.inWiki(at.file) };
}
