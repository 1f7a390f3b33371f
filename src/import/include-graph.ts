import { INCLUDE_LIMITS } from "../site/includes.js";

type Edges = Map<string, Set<string>>;

/** The includes made so far. The old engines cut a cycle short as they render; Gatefold refuses to build one. */
export class IncludeGraph {
  readonly #includes: Edges = new Map();
  readonly #includedBy: Edges = new Map();

  allows(from: string, targets: readonly string[]): boolean {
    const above = new Map<string, number>();
    const height = longestPath(this.#includedBy, from, above);
    const fits = (target: string): boolean =>
      height + 1 + longestPath(this.#includes, target, new Map()) < INCLUDE_LIMITS.depth;
    return targets.every((target) => !above.has(target) && fits(target));
  }

  add(from: string, targets: readonly string[]): void {
    for (const target of targets) {
      this.#includes.set(from, (this.#includes.get(from) ?? new Set<string>()).add(target));
      this.#includedBy.set(target, (this.#includedBy.get(target) ?? new Set<string>()).add(from));
    }
  }
}

/** Leaves in `lengths` every page that it reaches. */
function longestPath(edges: Edges, start: string, lengths: Map<string, number>): number {
  let length = lengths.get(start);
  if (length !== undefined) return length;
  length = 0;
  for (const next of edges.get(start) ?? []) length = Math.max(length, 1 + longestPath(edges, next, lengths));
  lengths.set(start, length);
  return length;
}
