// The editor fetches pages and rules, and learns from those which other files it needs.
import { type FilePath, filePath } from "../base/paths.js";
import type { Expansion } from "../wiki/expansion/expansion.js";
import type { WikiFiles } from "../wiki/wiki-files.js";

/** By their paths in the repository. */
export function unreadIncludes({ paths }: WikiFiles, expansions: readonly (Expansion | undefined)[]): FilePath[] {
  const uses = expansions.flatMap((expansion) => expansion?.uses ?? []);
  return uses.filter(({ isUnread }) => isUnread).map(({ name }) => paths.inRepository(filePath(name)));
}
