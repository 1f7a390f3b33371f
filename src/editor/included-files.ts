import { type FilePath, filePath } from "../base/paths.js";
import { LIMITS } from "../model/limits.js";
import type { Snapshot } from "../policy/snapshot.js";
import type { Use } from "../wiki/expansion/expansion.js";

/** Those that could not be read and may be text, by their paths in the repository. */
export function unfetchedIncludes({ wiki, stored }: Snapshot, uses: readonly Use[]): FilePath[] {
  const paths = uses.filter(({ isUnread }) => isUnread).map(({ name }) => wiki.paths.inRepository(filePath(name)));
  return [...new Set(paths)].filter((path) => (stored.get(path)?.size ?? Infinity) <= LIMITS.pageBytes);
}
