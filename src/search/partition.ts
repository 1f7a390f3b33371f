// A partition indexes one batch of pages, so that an edit re-indexes only its batch. It is a table of where each bucket
// ends, then the buckets. A bucket lists terms, each with its postings: for each passage that holds it, the gap from
// the last passage's number, how often it occurs, the size of what follows, and the gaps between its positions.
import { BUCKETS, bucketOf } from "./shard.js";
import { eachTerm } from "./terms.js";
import { varintSize, writeVarint } from "./varint.js";

export const BUCKET_TABLE_BYTES = BUCKETS * Uint32Array.BYTES_PER_ELEMENT;

export type Partition = {
  readonly bytes: Uint8Array;
  /** Of each passage, in terms. */
  readonly lengths: readonly number[];
};

/** Indexes passages, numbered in this order. */
export function writePartition(passages: readonly string[]): Partition {
  const { terms, places, firstPlaces, passageAt, starts } = locateTerms(passages);
  const byBucket = Array.from({ length: BUCKETS }, (): number[] => []);
  terms.forEach((term, number) => {
    byBucket[bucketOf(term)]?.push(number);
  });

  // No place takes more than this, with the three numbers that may come before it.
  const postings = new Uint8Array(places.length * 5 + Math.min(places.length, passages.length) * 15);
  const writePostings = (from: number, to: number): number => {
    let [size, lastPassage] = [0, 0];
    for (let first = from, end = from; first < to; first = end) {
      const passage = passageAt[places[first] ?? 0] ?? 0;
      const limit = starts[passage + 1] ?? 0;
      let bytes = 0;
      for (let last = starts[passage] ?? 0; end < to && (places[end] ?? 0) < limit; last = places[end++] ?? 0) {
        bytes += varintSize((places[end] ?? 0) - last);
      }
      size = writeVarint(postings, writeVarint(postings, size, passage - lastPassage), end - first);
      size = writeVarint(postings, size, bytes);
      for (let at = first, last = starts[passage] ?? 0; at < end; last = places[at++] ?? 0) {
        size = writeVarint(postings, size, (places[at] ?? 0) - last);
      }
      lastPassage = passage;
    }
    return size;
  };

  const ends = new Uint32Array(BUCKETS);
  const room = terms.reduce((sum, term) => sum + term.length * 3 + 10, BUCKET_TABLE_BYTES + places.length * 12);
  const bytes = Buffer.allocUnsafe(room);
  let position = BUCKET_TABLE_BYTES;
  byBucket.forEach((numbers, bucket) => {
    for (const number of numbers) {
      const term = terms[number] ?? "";
      const size = writePostings(firstPlaces[number] ?? 0, firstPlaces[number + 1] ?? 0);
      position = writeVarint(bytes, position, Buffer.byteLength(term));
      position = writeVarint(bytes, position + bytes.write(term, position), size);
      for (let index = 0; index < size; index++) bytes[position++] = postings[index] ?? 0;
    }
    ends[bucket] = position;
  });
  bytes.set(new Uint8Array(ends.buffer));
  const lengths = passages.map((_, passage) => (starts[passage + 1] ?? 0) - (starts[passage] ?? 0));
  return { bytes: new Uint8Array(bytes.subarray(0, position)), lengths };
}

/** Numbers every word of all the passages in one run, and sorts these places by their term. */
function locateTerms(passages: readonly string[]) {
  const numbers = new Map<string, number>();
  const termAt = new Uint32Array(passages.reduce((sum, { length }) => sum + length, 0));
  const passageAt = new Uint32Array(termAt.length);
  const starts = [0];
  let count = 0;
  passages.forEach((text, passage) => {
    eachTerm(text, (term) => {
      let number = numbers.get(term);
      if (number === undefined) {
        number = numbers.size;
        numbers.set(term, number);
      }
      termAt[count++] = number;
    });
    passageAt.fill(passage, starts.at(-1), count);
    starts.push(count);
  });

  const firstPlaces = new Uint32Array(numbers.size + 1);
  for (let place = 0; place < count; place++) increment(firstPlaces, (termAt[place] ?? 0) + 1, 1);
  for (let term = 0; term < numbers.size; term++) increment(firstPlaces, term + 1, firstPlaces[term] ?? 0);
  const next = firstPlaces.slice();
  const places = new Uint32Array(count);
  for (let place = 0; place < count; place++) places[increment(next, termAt[place] ?? 0, 1)] = place;
  return { terms: [...numbers.keys()], places, firstPlaces, passageAt, starts };
}

/** Returns what was there before. */
function increment(counts: Uint32Array, index: number, by: number): number {
  const before = counts[index] ?? 0;
  counts[index] = before + by;
  return before;
}
