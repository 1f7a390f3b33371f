import { eachMatch, WEIGHT } from "./match.js";
import type { Visible } from "./passages.js";
import type { Clause } from "./query.js";
import type { Shard } from "./shard.js";

const BM25 = { saturation: 1.2, lengthEffect: 0.75 };
/** A clause in a page's name counts for more than any number of it in the text. */
const NAME_BOOST = 2.5;
/** Puts first the pages with a name that holds the whole query, and of those, the ones that hold least else. */
const WHOLE_NAME_BONUS = 10_000;

export type Ranking = { readonly total: number; readonly best: readonly number[] };

/** The `most` best pages that match every clause. Of two that score alike, the earlier page comes first. */
export function rank(
  clauses: readonly Clause[],
  shardFor: (term: string) => Shard,
  visible: Visible,
  most: number,
): Ranking {
  const { passages, lengths, averageLength } = visible;
  const scores = new Float64Array(passages.pageCount);
  const matched = new Uint8Array(passages.pageCount);
  const names = new Map<number, { clauses: number; lastClause: number; exact: number; earlier: number }>();
  let candidates: number[] = [];

  clauses.forEach((clause, number) => {
    const inText = new Uint32Array(passages.pageCount);
    const inName = new Uint8Array(passages.pageCount);
    const pages: number[] = [];
    eachMatch(clause, shardFor, visible, (passage, weight) => {
      const page = passages.page(passage);
      if (!inText[page] && !inName[page]) pages.push(page);
      if (!passages.isName(passage)) {
        inText[page] = (inText[page] ?? 0) + weight;
        return;
      }
      inName[page] = Math.max(inName[page] ?? 0, Math.min(weight, WEIGHT.exact));
      const name = names.get(passage) ?? { clauses: 0, lastClause: -1, exact: 0, earlier: 0 };
      const isNew = name.lastClause !== number;
      const earlier = isNew ? name.exact : name.earlier;
      // The clause's best match counts, and not its first: hidden text has a say in the order of the terms.
      const exact = Math.max(name.exact, earlier + (weight >= WEIGHT.exact ? clause.length : clause.length / 2));
      names.set(passage, { clauses: name.clauses + Number(isNew), lastClause: number, exact, earlier });
    });

    const rarity = Math.log(1 + (visible.pages - pages.length + 0.5) / (pages.length + 0.5));
    candidates = pages.filter((page) => matched[page] === number);
    for (const page of candidates) {
      const count = (inText[page] ?? 0) / WEIGHT.exact;
      const size = 1 - BM25.lengthEffect + (BM25.lengthEffect * (lengths[page] ?? 0)) / averageLength;
      const text = (count * (BM25.saturation + 1)) / (count + BM25.saturation * size);
      scores[page] = (scores[page] ?? 0) + rarity * (text + (NAME_BOOST * (inName[page] ?? 0)) / WEIGHT.exact);
      matched[page] = number + 1;
    }
  });

  const bonuses = new Map<number, number>();
  for (const [passage, name] of names) {
    if (name.clauses < clauses.length) continue;
    const page = passages.page(passage);
    const share = Math.min(1, name.exact / passages.length(passage));
    bonuses.set(page, Math.max(bonuses.get(page) ?? 0, WHOLE_NAME_BONUS * (1 + share)));
  }
  for (const [page, bonus] of bonuses) scores[page] = (scores[page] ?? 0) + bonus;
  return { total: candidates.length, best: bestOf(candidates, scores, most) };
}

/** Cheaper than sorting them all, since nearly every page fails the first comparison. */
function bestOf(pages: readonly number[], scores: Float64Array, most: number): number[] {
  const beats = (page: number, other: number): boolean =>
    scores[page] === scores[other] ? page < other : (scores[page] ?? 0) > (scores[other] ?? 0);
  const best: number[] = [];
  for (const page of pages) {
    let place = best.length;
    while (place > 0 && beats(page, best[place - 1] ?? 0)) place--;
    if (place >= most) continue;
    best.splice(place, 0, page);
    if (best.length > most) best.pop();
  }
  return best;
}
