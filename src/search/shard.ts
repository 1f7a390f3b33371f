// A shard is a line of JSON, `[terms, ends]`, and then each term's postings: for each passage that holds the term,
// the gap from the last passage's number, and the term's `occurrences` there.
import { stemLength } from "./terms.js";
import { VarintReader } from "./varint.js";

export function shardOf(term: string, shardCount: number): number {
  let hash = 0;
  for (let index = Math.min(term.length, stemLength(term)) - 1; index >= 0; index--) {
    hash = Math.imul(hash ^ term.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) % shardCount;
}

/** `positions` reads the term's positions in this passage. It holds only during the call. */
export type PostingVisitor = (passage: number, count: number, positions: () => number[]) => void;

export class Shard {
  readonly #terms: readonly string[];
  readonly #ends: readonly number[];
  readonly #postings: Uint8Array;

  constructor(bytes: Uint8Array) {
    const start = bytes.indexOf("\n".charCodeAt(0)) + 1;
    [this.#terms, this.#ends] = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)));
    this.#postings = bytes.subarray(start);
  }

  /** The postings of a term, or of every term that starts with it. There is no cap, which hidden terms could use up. */
  find(term: string, asPrefix: boolean): { exact: boolean; postings: Uint8Array }[] {
    const found = [];
    for (let index = this.#firstFrom(term); this.#terms[index]?.startsWith(term); index++) {
      const exact = this.#terms[index] === term;
      if (!exact && !asPrefix) break;
      found.push({ exact, postings: this.#postings.subarray(this.#ends[index - 1] ?? 0, this.#ends[index]) });
    }
    return found;
  }

  #firstFrom(term: string): number {
    let [low, high] = [0, this.#terms.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#terms[middle] ?? "") < term) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function eachPosting(postings: Uint8Array, visit: PostingVisitor): void {
  const reader = new VarintReader(postings);
  let [passage, count] = [0, 0];
  const positions = (): number[] => {
    const list = [];
    for (let position = 0; list.length < count; list.push(position)) position += reader.next();
    return list;
  };
  while (reader.position < postings.length) {
    passage += reader.next();
    count = reader.next();
    const end = reader.next() + reader.position;
    visit(passage, count, positions);
    reader.position = end;
  }
}
