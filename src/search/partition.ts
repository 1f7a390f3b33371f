// A partition indexes one batch of pages, so that an edit re-indexes only its batch. It is a table of where each bucket
// ends, then the buckets. A bucket lists terms, each with its postings: for each passage that holds it, the gap from
// the last passage's number, how often it occurs, the size of what follows, and the gaps between its positions.

import { entryOf, numberIn } from "../base/collections.js";
import { BUCKETS, bucketOf } from "./shard.js";
import { eachTerm, MAX_TERM_LENGTH } from "./terms.js";
import { varintSize, writeVarint } from "./varint.js";

export const BUCKET_TABLE_BYTES = BUCKETS * Uint32Array.BYTES_PER_ELEMENT;

type Partition = {
  readonly bytes: Uint8Array;
  /** Of each passage, in terms. */
  readonly lengths: readonly number[];
};

/** The words of all the passages, numbered in one run from the first passage to the last. */
type Words = {
  /** Each distinct term. The other tables know a term by its index here. */
  readonly terms: readonly string[];
  /** The words' numbers, grouped by term and rising within each. */
  readonly byTerm: Uint32Array;
  /** Where each term's group starts in `byTerm`, and lastly where they all end. */
  readonly termStarts: Uint32Array;
  /** The number of each passage's first word, and lastly the count of words. */
  readonly passageStarts: Uint32Array;
  /** By word. */
  readonly passageOf: Uint32Array;
};

const encoder = new TextEncoder();

/** Indexes passages, numbered in this order. */
export function writePartition(passages: readonly string[]): Partition {
  const words = sortWords(passages);
  const { terms, byTerm, passageStarts } = words;
  const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
  terms.forEach((term, number) => {
    entryOf(buckets, bucketOf(term)).push(number);
  });

  // Sizes are upper bounds: a varint takes up to five bytes, and a UTF-16 unit up to three in UTF-8.
  const spelling = new Uint8Array(MAX_TERM_LENGTH * 3);
  const postings = new Uint8Array(byTerm.length * 5 + Math.min(byTerm.length, passages.length) * 15);
  const bytes = new Uint8Array(
    terms.reduce((sum, term) => sum + term.length * 3 + 10, BUCKET_TABLE_BYTES + byTerm.length * 12),
  );
  let position = BUCKET_TABLE_BYTES;
  const appendWithSize = (source: Uint8Array, size: number): void => {
    position = writeVarint(bytes, position, size);
    bytes.set(source.subarray(0, size), position);
    position += size;
  };

  const bucketEnds = Uint32Array.from(buckets, (numbers) => {
    for (const number of numbers) {
      appendWithSize(spelling, encoder.encodeInto(entryOf(terms, number), spelling).written);
      appendWithSize(postings, writePostings(postings, words, number));
    }
    return position;
  });
  bytes.set(new Uint8Array(bucketEnds.buffer));
  const lengths = passages.map((_, passage) => numberIn(passageStarts, passage + 1) - numberIn(passageStarts, passage));
  return { bytes: bytes.slice(0, position), lengths };
}

/** Writes one term's postings at the start of `output`, and returns their size. */
function writePostings(output: Uint8Array, words: Words, term: number): number {
  const { byTerm, termStarts, passageStarts, passageOf } = words;
  const termEnd = numberIn(termStarts, term + 1);
  let size = 0;
  let lastPassage = 0;
  // Each turn writes one passage, whose words lie in `byTerm` from `first` up to `end`.
  for (let first = numberIn(termStarts, term), end = first; first < termEnd; first = end) {
    const passage = numberIn(passageOf, numberIn(byTerm, first));
    const passageStart = numberIn(passageStarts, passage);
    const passageEnd = numberIn(passageStarts, passage + 1);
    let gapBytes = 0;
    for (let last = passageStart; end < termEnd && numberIn(byTerm, end) < passageEnd; last = numberIn(byTerm, end++)) {
      gapBytes += varintSize(numberIn(byTerm, end) - last);
    }
    size = writeVarint(output, size, passage - lastPassage);
    size = writeVarint(output, size, end - first);
    size = writeVarint(output, size, gapBytes);
    for (let at = first, last = passageStart; at < end; last = numberIn(byTerm, at++)) {
      size = writeVarint(output, size, numberIn(byTerm, at) - last);
    }
    lastPassage = passage;
  }
  return size;
}

/** A counting sort of the words by their term. */
function sortWords(passages: readonly string[]): Words {
  const termNumbers = new Map<string, number>();
  const termOf = new Uint32Array(passages.reduce((sum, { length }) => sum + length, 0));
  const passageOf = new Uint32Array(termOf.length);
  const passageStarts = new Uint32Array(passages.length + 1);
  let count = 0;
  passages.forEach((text, passage) => {
    eachTerm(text, (term) => {
      let number = termNumbers.get(term);
      if (number === undefined) {
        number = termNumbers.size;
        termNumbers.set(term, number);
      }
      termOf[count++] = number;
    });
    passageOf.fill(passage, passageStarts[passage], count);
    passageStarts[passage + 1] = count;
  });

  const termStarts = new Uint32Array(termNumbers.size + 1);
  for (let word = 0; word < count; word++) increment(termStarts, numberIn(termOf, word) + 1, 1);
  for (let term = 0; term < termNumbers.size; term++) increment(termStarts, term + 1, numberIn(termStarts, term));
  const next = termStarts.slice();
  const byTerm = new Uint32Array(count);
  for (let word = 0; word < count; word++) byTerm[increment(next, numberIn(termOf, word), 1)] = word;
  return { terms: [...termNumbers.keys()], byTerm, termStarts, passageStarts, passageOf };
}

/** Returns what was there before. */
function increment(counts: Uint32Array, index: number, by: number): number {
  const before = numberIn(counts, index);
  counts[index] = before + by;
  return before;
}
