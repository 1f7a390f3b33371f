import { groupBy, lazy, memoize } from "../base/collections.js";
import { baseName, type FilePath } from "../base/paths.js";
import type { GitHistory, PageVersion } from "../model/git-history.js";

/** A file that a commit removed: its last content, and its versions before that, newest first. */
type Removal = { readonly file: FilePath; readonly commit: string; readonly blob: string; earlier(): PageVersion[] };

/**
 * Finds where a page came from. To git a move is a removal and an addition in one commit. The two are paired by the
 * text that all readers see, so that neither a hidden section nor a new `redirect_from` changes the answer.
 */
export class Moves {
  readonly #byCommit = lazy(() => groupBy([...removalsIn(this.history)], ({ commit }) => commit));
  readonly #byText = memoize((commit: string) => {
    const removals = this.#byCommit().get(commit) ?? [];
    return groupBy(removals, ({ blob }) => this.openText(blob));
  });

  /** `openText` is asked only of the contents that `blobsFor` has named. */
  constructor(
    private readonly history: GitHistory,
    private readonly openText: (blob: string) => string,
  ) {}

  /** The contents that must be read before `originOf` is asked about these versions. */
  blobsFor(versions: readonly PageVersion[]): string[] {
    const additions = versions.filter(({ before, commit }) => before === null && this.#byCommit().has(commit));
    const commits = [...new Set(additions.map(({ commit }) => commit))];
    const removals = commits.flatMap((commit) => this.#byCommit().get(commit) ?? []);
    return [...additions.flatMap(({ after }) => after ?? []), ...removals.map(({ blob }) => blob)];
  }

  /** The file that a version which adds `file` was moved from, if any. */
  originOf(file: FilePath, { commit, before, after }: PageVersion): Removal | undefined {
    if (before !== null || after === null || !this.#byCommit().has(commit)) return undefined;
    const alike = this.#byText(commit).get(this.openText(after));
    return alike?.find((removal) => baseName(removal.file) === baseName(file)) ?? alike?.[0];
  }
}

function* removalsIn({ versions }: GitHistory): Generator<Removal> {
  for (const [file, list] of versions) {
    for (const [index, { commit, before, after }] of list.entries()) {
      if (before !== null && after === null) yield { file, commit, blob: before, earlier: () => list.slice(index + 1) };
    }
  }
}
