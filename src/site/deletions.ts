import type { Deletion } from "../format/editing-manifest.js";
import type { GitHistory } from "../model/git-history.js";
import { isOutside, type PathMap } from "../model/path-map.js";

const MAX_DELETIONS = 1000;
/** Enough to tell apart the commits of one file. */
const ID_LENGTH = 12;

/**
 * The last commits that removed a page, newest first. A git host's API could find them only with a call for every commit.
 * Those that plainly moved the page, or have been taken back, are left out.
 */
export function deletionsIn({ versions }: GitHistory, paths: PathMap): Deletion[] {
  const removals = [...versions].flatMap(([file, list]) =>
    list
      .filter(
        ({ before, after }, index) => after === null && !list.slice(0, index).some((later) => later.after === before),
      )
      .map((version) => ({ ...version, file })),
  );
  if (removals.length === 0) return [];
  const additions = [...versions.values()].flat().filter(({ before }) => before === null);
  const added = new Set(additions.map(({ commit, after }) => `${commit} ${after}`));
  return removals
    .filter(({ file, commit, before }) => !isOutside(file) && !added.has(`${commit} ${before}`))
    .sort((a, b) => b.time - a.time || a.order - b.order || (a.file < b.file ? -1 : 1))
    .slice(0, MAX_DELETIONS)
    .map(({ file, commit }) => [paths.inRepository(file), commit.slice(0, ID_LENGTH)]);
}
