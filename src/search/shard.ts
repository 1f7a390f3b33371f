// A shard holds some buckets of every partition. For each partition it gives the number of its first chunk, a size, and
// its entries. It is searched as bytes, so loading one takes no parsing.
//
// An entry is a term, its form, perhaps its stem, a size, and its postings. A posting is for one chunk: the gap from the
// last chunk's number, doubled, plus 1 if a count follows; and the gaps between the term's positions.
import { shortestPrefix } from "./terms.js";
import { ByteReader } from "./varint.js";

export const BUCKETS = 1024;

/**
 * The low bits of an entry's form. The rest says how many of the term's last bytes its stem lacks, unless the stem is
 * `spelt` out. A term whose stem belongs in another bucket has a `copy` there, and only that has the stem.
 */
export const FORM = { part: 1, copy: 2, spelt: 4, bits: 3 };

/** Terms that start alike share a bucket, so that a prefix needs only one. */
export function bucketOf(term: string): number {
  let hash = 0;
  for (let index = Math.min(term.length, shortestPrefix(term)) - 1; index >= 0; index--) {
    hash = Math.imul(hash ^ term.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) % BUCKETS;
}

/** Steps through a shard's entries. Their order depends on hidden text, so nothing that a visitor gets may depend on it. */
export class EntryReader extends ByteReader {
  #firstChunk = 0;
  #partitionEnd = 0;
  #form = 0;
  #termStart = 0;
  #termSize = 0;
  #stemStart = 0;
  #stemSize = 0;
  #postingsStart = 0;

  next(): boolean {
    if (this.position >= this.bytes.length) return false;
    if (this.position === this.#partitionEnd) {
      this.#firstChunk = this.varint();
      this.#partitionEnd = this.varint() + this.position;
    }
    this.#termSize = this.varint();
    this.#termStart = this.position;
    this.position += this.#termSize;
    this.#form = this.varint();
    if (this.#form & FORM.spelt) {
      this.#stemSize = this.varint();
      this.#stemStart = this.position;
      this.position += this.#stemSize;
    } else {
      this.#stemSize = this.#termSize - (this.#form >> FORM.bits);
      this.#stemStart = this.#termStart;
    }
    const size = this.varint();
    this.#postingsStart = this.position;
    this.position += size;
    return true;
  }

  get term(): string {
    return this.textAt(this.#termStart, this.#termSize);
  }

  get isPart(): boolean {
    return (this.#form & FORM.part) !== 0;
  }

  get isCopy(): boolean {
    return (this.#form & FORM.copy) !== 0;
  }

  termIs(wanted: Uint8Array, asPrefix: boolean): boolean {
    const fits = asPrefix ? this.#termSize >= wanted.length : this.#termSize === wanted.length;
    return fits && this.#holds(this.#termStart, wanted);
  }

  stemIs(wanted: Uint8Array): boolean {
    return this.#stemSize === wanted.length && this.#holds(this.#stemStart, wanted);
  }

  postings(): PostingReader {
    return new PostingReader(this.bytes, this.#postingsStart, this.position, this.#firstChunk);
  }

  #holds(start: number, wanted: Uint8Array): boolean {
    for (let index = wanted.length - 1; index >= 0; index--)
      if (this.bytes[start + index] !== wanted[index]) return false;
    return true;
  }
}

/** Steps through one entry's postings, in the order of their chunks. */
export class PostingReader extends ByteReader {
  count = 0;
  /** Where in the chunk the term first occurs. */
  first = 0;
  #unread = 0;

  constructor(
    bytes: Uint8Array,
    start: number,
    private readonly end: number,
    public chunk: number,
  ) {
    super(bytes, start);
  }

  get bytesLeft(): number {
    return this.end - this.position;
  }

  next(): boolean {
    for (; this.#unread > 0; this.#unread--) this.varint();
    if (this.position >= this.end) return false;
    const gap = this.varint();
    this.chunk += gap >> 1;
    this.count = gap & 1 ? this.varint() : 1;
    this.first = this.varint();
    this.#unread = this.count - 1;
    return true;
  }

  /** The position after `last`, or -1. Start with `first`. */
  positionAfter(last: number): number {
    if (this.#unread === 0) return -1;
    this.#unread--;
    return last + this.varint();
  }
}
