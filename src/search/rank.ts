import { entryOf, noEntry, numberIn } from "../base/collections.js";
import { eachMatch, WEIGHT } from "./match.js";
import type { VisiblePassages } from "./passages.js";
import type { Clause } from "./query.js";
import type { Shard } from "./shard.js";

const BM25 = { saturation: 1.2, lengthEffect: 0.75 };
/** A clause in a page's name counts for more than any number of it in the text. */
const NAME_BOOST = 2.5;
/** Puts first the pages with a name that holds the whole query, and of those, the ones that hold least else. */
const WHOLE_NAME_BONUS = 10_000;

type Ranking = { readonly total: number; readonly best: readonly number[] };

/** How much of the query a title or an alias holds. */
type NameMatch = {
  /** How many clauses it matches, and the number of the last of them. */
  readonly clauses: number;
  readonly lastClause: number;
  /** How many of its terms they match, a prefix counting as half; and how many without the last clause. */
  readonly terms: number;
  readonly earlierTerms: number;
};

/** The `limit` best pages that match every clause. Of two that score alike, the earlier page comes first. */
export function rank(
  clauses: readonly Clause[],
  shardFor: (term: string) => Shard,
  visible: VisiblePassages,
  limit: number,
): Ranking {
  const { passages, lengths, averageLength } = visible;
  const scores = new Float64Array(passages.pageCount);
  // By page, how many clauses it has matched without a miss.
  const matched = new Uint8Array(passages.pageCount);
  const names = new Map<number, NameMatch>();
  let candidates: number[] = [];

  clauses.forEach((clause, number) => {
    const inText = new Uint32Array(passages.pageCount);
    const inName = new Uint8Array(passages.pageCount);
    const pages: number[] = [];
    eachMatch(clause, shardFor, visible, (passage, weight) => {
      const page = passages.page(passage);
      if (!inText[page] && !inName[page]) pages.push(page);
      if (!passages.isName(passage)) {
        inText[page] = numberIn(inText, page) + weight;
        return;
      }
      inName[page] = Math.max(inName[page] ?? noEntry(page), Math.min(weight, WEIGHT.exact));
      const name = names.get(passage) ?? { clauses: 0, lastClause: -1, terms: 0, earlierTerms: 0 };
      const isNew = name.lastClause !== number;
      const earlierTerms = isNew ? name.terms : name.earlierTerms;
      // The clause's best match counts, and not its first: hidden text affects the order of terms in the index.
      const terms = Math.max(name.terms, earlierTerms + (weight >= WEIGHT.exact ? clause.length : clause.length / 2));
      names.set(passage, { clauses: name.clauses + Number(isNew), lastClause: number, terms, earlierTerms });
    });

    const rarity = Math.log(1 + (visible.pages - pages.length + 0.5) / (pages.length + 0.5));
    candidates = pages.filter((page) => matched[page] === number);
    for (const page of candidates) {
      const count = numberIn(inText, page) / WEIGHT.exact;
      const size = 1 - BM25.lengthEffect + (BM25.lengthEffect * numberIn(lengths, page)) / averageLength;
      const text = (count * (BM25.saturation + 1)) / (count + BM25.saturation * size);
      const name = (NAME_BOOST * (inName[page] ?? noEntry(page))) / WEIGHT.exact;
      scores[page] = scoreOf(scores, page) + rarity * (text + name);
      matched[page] = number + 1;
    }
  });

  const bonuses = new Map<number, number>();
  for (const [passage, name] of names) {
    if (name.clauses < clauses.length) continue;
    const page = passages.page(passage);
    const share = Math.min(1, name.terms / passages.length(passage));
    bonuses.set(page, Math.max(bonuses.get(page) ?? 0, WHOLE_NAME_BONUS * (1 + share)));
  }
  for (const [page, bonus] of bonuses) scores[page] = scoreOf(scores, page) + bonus;
  return { total: candidates.length, best: bestOf(candidates, scores, limit) };
}

/** Cheaper than sorting them all, since nearly every page fails the first comparison. */
function bestOf(pages: readonly number[], scores: Float64Array, limit: number): number[] {
  const beats = (page: number, other: number): boolean =>
    scores[page] === scores[other] ? page < other : scoreOf(scores, page) > scoreOf(scores, other);
  const best: number[] = [];
  for (const page of pages) {
    let place = best.length;
    while (place > 0 && beats(page, entryOf(best, place - 1))) place--;
    if (place >= limit) continue;
    best.splice(place, 0, page);
    if (best.length > limit) best.pop();
  }
  return best;
}

/** `numberIn` for scores, which are another kind of array. */
function scoreOf(scores: Float64Array, page: number): number {
  return scores[page] ?? noEntry(page);
}
