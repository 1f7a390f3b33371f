// A shard holds some buckets of every partition (see partition.ts). For each partition it gives the number of its first
// passage, a size, and its terms. It is searched as bytes, so loading one takes no parsing.
import { stemLength } from "./terms.js";
import { VarintReader } from "./varint.js";

export const BUCKETS = 1024;

/** Terms that start alike share a bucket, so that a prefix needs only one. */
export function bucketOf(term: string): number {
  let hash = 0;
  for (let index = Math.min(term.length, stemLength(term)) - 1; index >= 0; index--) {
    hash = Math.imul(hash ^ term.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) % BUCKETS;
}

export function shardOf(term: string, shardCount: number): number {
  return Math.floor((bucketOf(term) * shardCount) / BUCKETS);
}

/** One term's postings in one partition. */
type Postings = {
  readonly exact: boolean;
  readonly firstPassage: number;
  readonly start: number;
  readonly end: number;
};

/** `positions` reads the term's positions in this passage. It works only during the call. */
type PostingCallback = (passage: number, count: number, positions: () => number[]) => void;

const encoder = new TextEncoder();

export class Shard {
  constructor(private readonly bytes: Uint8Array) {}

  /**
   * A term's postings, then those of every term that starts with it. Their number has no cap: hidden terms could use one
   * up, and so change what a visitor finds.
   */
  find(term: string, asPrefix: boolean): Postings[] {
    const { bytes } = this;
    const wanted = encoder.encode(term);
    const [own, longer]: [Postings[], Postings[]] = [[], []];
    const reader = new VarintReader(bytes);
    while (reader.position < bytes.length) {
      const firstPassage = reader.next();
      const partitionEnd = reader.next() + reader.position;
      while (reader.position < partitionEnd) {
        const length = reader.next();
        const exact = length === wanted.length;
        let same = 0;
        if (exact || (asPrefix && length > wanted.length)) {
          while (same < wanted.length && bytes[reader.position + same] === wanted[same]) same++;
        }
        reader.position += length;
        const end = reader.next() + reader.position;
        if (same === wanted.length) (exact ? own : longer).push({ exact, firstPassage, start: reader.position, end });
        reader.position = end;
      }
    }
    return own.concat(longer);
  }

  eachPosting({ firstPassage, start, end }: Postings, visit: PostingCallback): void {
    const reader = new VarintReader(this.bytes, start);
    let [passage, count] = [firstPassage, 0];
    const positions = (): number[] => {
      const list = [];
      for (let position = 0; list.length < count; list.push(position)) position += reader.next();
      return list;
    };
    while (reader.position < end) {
      passage += reader.next();
      count = reader.next();
      const next = reader.next() + reader.position;
      visit(passage, count, positions);
      reader.position = next;
    }
  }
}
