import type { PageName } from "../base/paths.js";
import { INCLUDE_LIMITS } from "../model/limits.js";

type Edges = Map<PageName, Set<PageName>>;

/** The includes made so far. The old engines cut a cycle short as they render; Gatefold refuses to build one. */
export class IncludeGraph {
  readonly #includes: Edges = new Map();
  readonly #includedBy: Edges = new Map();

  /** Whether these includes would make no cycle, and stay within the build's limit of depth. */
  allows(from: PageName, targets: readonly PageName[]): boolean {
    const above = new Map<PageName, number>();
    const height = longestPath(this.#includedBy, from, above);
    const fits = (target: PageName): boolean =>
      height + 1 + longestPath(this.#includes, target, new Map()) < INCLUDE_LIMITS.depth;
    return targets.every((target) => !above.has(target) && fits(target));
  }

  add(from: PageName, targets: readonly PageName[]): void {
    for (const target of targets) {
      this.#includes.set(from, (this.#includes.get(from) ?? new Set<PageName>()).add(target));
      this.#includedBy.set(target, (this.#includedBy.get(target) ?? new Set<PageName>()).add(from));
    }
  }
}

/** Also records in `lengths` the result for every page that it reaches. */
function longestPath(edges: Edges, start: PageName, lengths: Map<PageName, number>): number {
  let length = lengths.get(start);
  if (length !== undefined) return length;
  length = 0;
  for (const next of edges.get(start) ?? []) length = Math.max(length, 1 + longestPath(edges, next, lengths));
  lengths.set(start, length);
  return length;
}
