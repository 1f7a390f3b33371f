// Hits are ordered by their tier, and within one by BM25.
import { entryOf, noEntry, numberIn } from "../base/collections.js";
import type { Coverage } from "./coverage.js";
import { FULL_WEIGHT } from "./match.js";

const BM25 = { saturation: 1.2, lengthEffect: 0.75 };
/** What a clause in a name or heading adds, where one occurrence in a text of average length gives 1. */
const HEADING_BOOST = 0.6;

/**
 * A heading here may also be a name. It is `nearly` the query if it lacks one clause and holds little else. To a tier
 * that rests on a heading, its likeness to the query is added, so each has room for 2.
 */
const TIER = { headingHoldsAll: 10, allAndNearly: 8, allInOneChunk: 6, all: 4, nearly: 2 };
const NEARLY_SHARE = 0.7;
/** Where their likeness is about the same, a page's name comes before a heading, and that before a file's name. */
const NAME_LEAD = 0.25;
/**
 * Someone who asks for a heading and adds one wrong word would never get past the long pages that hold every word
 * somewhere. So this place is kept for the best hit that is `nearly` the query.
 */
const KEPT_PLACE = 2;

/** The `limit` best of `hits`. Of two that score alike, the earlier document comes first. */
export function rank(hits: readonly number[], coverage: Coverage, pageCount: number, limit: number): number[] {
  const [tiers, scores] = [tiersOf(coverage, pageCount), scoresOf(coverage)];
  const beats = (one: number, other: number): boolean =>
    (valueIn(tiers, one) - valueIn(tiers, other) || valueIn(scores, one) - valueIn(scores, other) || other - one) > 0;
  const best = bestOf(hits, beats, limit);

  const isBetween = (document: number | undefined, low: number, high: number): boolean =>
    document !== undefined && valueIn(tiers, document) >= low && valueIn(tiers, document) < high;
  if (!isBetween(best[KEPT_PLACE], TIER.all, TIER.headingHoldsAll)) return best;
  const [nearly] = bestOf(
    hits.filter((hit) => isBetween(hit, TIER.nearly, TIER.all)),
    beats,
    1,
  );
  return nearly === undefined
    ? best
    : best
        .filter((hit) => hit !== nearly)
        .toSpliced(KEPT_PLACE, 0, nearly)
        .slice(0, limit);
}

function tiersOf(coverage: Coverage, pageCount: number): Float64Array {
  const { all, byDocument, byChunk, byNames, visible } = coverage;
  const { table, lengths } = visible;
  const tiers = new Float64Array(lengths.length);
  for (const document of coverage.documents) if (byDocument[document] === all) tiers[document] = TIER.all;
  for (const chunk of coverage.chunks) {
    const document = numberIn(table.documents, chunk);
    const together = numberIn(byChunk, chunk) | numberIn(byNames, document);
    if ((together & all) === all && visible.hasText(document)) tiers[document] = TIER.allInOneChunk;
  }

  for (const [chunk, heading] of coverage.headings) {
    const missing = all & ~heading.clauses;
    if (missing & (missing - 1) || (heading.clauses & all) === 0) continue;
    const document = numberIn(table.documents, chunk);
    const { share, likeness } = coverage.fitOf(chunk, heading);
    const isPage = document < pageCount;
    let tier = 0;
    // A picture's name holds the words of the page that shows it, and leads only if that name was asked for.
    if (missing === 0 && (isPage || visible.hasText(document) || share >= NEARLY_SHARE)) {
      tier = TIER.headingHoldsAll + likeness + NAME_LEAD * (Number(isPage) + Number(isPage && table.isName(chunk)));
    } else if (isPage && share >= NEARLY_SHARE) {
      tier = (byDocument[document] === all && likeness >= NEARLY_SHARE ? TIER.allAndNearly : TIER.nearly) + likeness;
    }
    tiers[document] = Math.max(valueIn(tiers, document), tier);
  }
  return tiers;
}

function scoresOf({ sought, rarities, visible }: Coverage): Float64Array {
  const { table, lengths, averageLength } = visible;
  const scores = new Float64Array(lengths.length);
  const inHeading = new Uint32Array(lengths.length);
  sought.forEach(({ clause, match }, number) => {
    if (clause.role === "stop") return;
    const worth = entryOf(rarities, number) * clause.times;
    inHeading.fill(0);
    for (const [chunk, weight] of match.headings) {
      const document = numberIn(table.documents, chunk);
      inHeading[document] = Math.max(numberIn(inHeading, document), weight);
    }
    for (const document of match.documents) {
      const size = 1 - BM25.lengthEffect + (BM25.lengthEffect * numberIn(lengths, document)) / averageLength;
      const text = saturated(numberIn(match.counts, document) / FULL_WEIGHT, size);
      scores[document] =
        valueIn(scores, document) + worth * (text + (HEADING_BOOST * numberIn(inHeading, document)) / FULL_WEIGHT);
    }
  });
  return scores;
}

function saturated(count: number, size: number): number {
  return (count * (BM25.saturation + 1)) / (count + BM25.saturation * size);
}

/** Cheaper than sorting them all, since nearly every hit fails the first comparison. */
function bestOf(hits: readonly number[], beats: (one: number, other: number) => boolean, limit: number): number[] {
  const sorted = (some: number[]): number[] => some.sort((a, b) => (beats(a, b) ? -1 : 1)).slice(0, limit);
  let best: number[] = [];
  let worst: number | undefined;
  for (const hit of hits) {
    if ((worst !== undefined && beats(worst, hit)) || best.push(hit) < limit * 2) continue;
    best = sorted(best);
    worst = best.at(-1);
  }
  return sorted(best);
}

/** `numberIn` for another kind of array. */
function valueIn(values: Float64Array, document: number): number {
  return values[document] ?? noEntry(document);
}
