import type { VisiblePassages } from "./passages.js";
import type { Clause } from "./query.js";
import type { Shard } from "./shard.js";

/** What one occurrence counts for. Whole numbers add up alike in any order, where fractions would not. */
export const WEIGHT = { exact: 4, prefix: 1 };

type MatchCallback = (passage: number, weight: number) => void;

/** Calls `visit` for each visible passage that holds a clause; with a prefix, once for each term that matches. */
export function eachMatch(
  clause: Clause,
  shardFor: (term: string) => Shard,
  { has }: VisiblePassages,
  visit: MatchCallback,
): void {
  const lists = clause.map(({ text, asPrefix }, offset) => {
    const shard = shardFor(text);
    const found = shard.find(text, asPrefix);
    return { offset, shard, found, size: found.reduce((sum, { start, end }) => sum + end - start, 0) };
  });
  const [only] = lists;
  if (only && lists.length === 1) {
    for (const postings of only.found) {
      const weight = postings.exact ? WEIGHT.exact : WEIGHT.prefix;
      only.shard.eachPosting(postings, (passage, count) => {
        if (has[passage]) visit(passage, count * weight);
      });
    }
    return;
  }

  // By passage, where the phrase may start. The rarest term goes first, so that few positions are read for the rest.
  let starts: Map<number, number[]> | undefined;
  for (const { offset, shard, found } of lists.sort((a, b) => a.size - b.size)) {
    const earlier = starts;
    const next = new Map<number, number[]>();
    for (const postings of found) {
      shard.eachPosting(postings, (passage, _count, positions) => {
        const possible = earlier?.get(passage);
        if (earlier ? !possible : !has[passage]) return;
        const here = positions().map((position) => position - offset);
        const kept = possible ? intersect(possible, here) : here;
        const others = next.get(passage);
        if (kept.length > 0) next.set(passage, others ? others.concat(kept).sort((a, b) => a - b) : kept);
      });
    }
    starts = next;
  }
  for (const [passage, { length }] of starts ?? []) visit(passage, length * WEIGHT.exact);
}

/** Both lists are in rising order. */
function intersect(sorted: readonly number[], others: readonly number[]): number[] {
  let index = 0;
  return others.filter((value) => {
    while ((sorted[index] ?? value) < value) index++;
    return sorted[index] === value;
  });
}
