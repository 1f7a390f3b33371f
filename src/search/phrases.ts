import { firstAbove, numberIn } from "../base/collections.js";
import type { Buckets } from "./buckets.js";
import type { VisibleChunks } from "./chunk-table.js";
import type { QueryTerm } from "./query.js";
import type { PostingReader } from "./shard.js";
import { isUnspaced } from "./terms.js";

const encoder = new TextEncoder();

/** Calls `visit` for each visible place at which the terms stand side by side, with the first one's chunk and position. */
export function eachPhrase(
  terms: readonly QueryTerm[],
  buckets: Buckets,
  visible: VisibleChunks,
  visit: (chunk: number, position: number) => void,
): void {
  const byTerm = termsToFind(terms).map((term) => {
    const lists = postingsOf(term, buckets);
    return { offset: terms.indexOf(term), lists, size: lists.reduce((sum, { bytesLeft }) => sum + bytesLeft, 0) };
  });
  // The numbers of the words at which the phrase may start. The rarest term goes first, so that there are few.
  let starts: Uint32Array | undefined;
  for (const { offset, lists } of byTerm.sort((a, b) => a.size - b.size)) {
    const kept: number[] = [];
    for (const postings of lists) keepStarts(postings, offset, visible, starts, kept);
    if (kept.length === 0) return;
    starts = Uint32Array.from(kept).sort();
  }
  const { table } = visible;
  for (const start of starts ?? []) {
    const chunk = table.chunkAt(start);
    visit(chunk, start - numberIn(table.starts, chunk));
  }
}

/** The last character of a run of Chinese is a term of its own, which the pair before it has already found. */
export function termsToFind(terms: readonly QueryTerm[]): QueryTerm[] {
  return terms.filter(
    ({ text }, at) => !(text.length === 1 && isUnspaced(text) && terms[at - 1]?.text.slice(1) === text),
  );
}

function postingsOf({ text, asPrefix }: QueryTerm, buckets: Buckets): PostingReader[] {
  const wanted = encoder.encode(text);
  const lists: PostingReader[] = [];
  for (const entries = buckets.entriesAround(text); entries.next(); ) {
    if (entries.termIs(wanted, asPrefix) && !entries.isCopy && !entries.isPart) lists.push(entries.postings());
  }
  return lists;
}

/** Adds to `kept` each start that a term at this offset allows, and that is among `possible` if there are any yet. */
function keepStarts(
  postings: PostingReader,
  offset: number,
  { has, table }: VisibleChunks,
  possible: Uint32Array | undefined,
  kept: number[],
): void {
  let next = -1;
  while (postings.next()) {
    if (!has[postings.chunk]) continue;
    const base = numberIn(table.starts, postings.chunk) - offset;
    if (possible && next < 0) next = firstAbove(possible, base - 1);
    for (let position = postings.first; position >= 0; position = postings.positionAfter(position)) {
      const start = base + position;
      if (possible) while (next < possible.length && numberIn(possible, next) < start) next++;
      if (possible ? possible[next] === start : start >= 0) kept.push(start);
    }
  }
}
