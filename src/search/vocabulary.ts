// The wiki's words, each with the guards under which it occurs. It mends typing errors, and picks the telling words of a
// long question. Words of about the same length share a volume: a count, each word's signature, where each word's
// record starts, and the records. A record is the word, a count of guards, and each guard with its count of chunks.
import { numberIn } from "../base/collections.js";
import { withinEdits } from "../base/suggest.js";
import { isUnspaced } from "./terms.js";
import { ByteReader } from "./varint.js";

export const WORD_LENGTHS = { min: 3, max: 31 };
export const VOLUMES = 6;
const LETTER_BITS = 26;

export type KnownWord = { readonly term: string; readonly chunks: number };

/** Numbers and codes are left out, since one that differs by a digit is another thing and not a typing error. */
export function isListable(term: string): boolean {
  return (
    term.length >= WORD_LENGTHS.min &&
    term.length <= WORD_LENGTHS.max &&
    /^[\p{L}\p{M}]+$/u.test(term) &&
    !isUnspaced(term)
  );
}

export function volumeOf(length: number): number {
  return Math.min(VOLUMES - 1, Math.max(0, (length - WORD_LENGTHS.min) >> 1));
}

/** A word's length, above a bit for each of its letters. It rules out nearly every other word without reading it. */
export function signatureOf(term: string): number {
  let signature = term.length << LETTER_BITS;
  for (let index = 0; index < term.length; index++) signature |= 1 << (term.charCodeAt(index) % LETTER_BITS);
  return signature;
}

/** One volume as one visitor sees it: a word that they can read nowhere is not in it. */
export class VisibleVolume {
  readonly #signatures: Uint32Array;
  readonly #starts: Uint32Array;
  readonly #records: Uint8Array;

  /** `bytes` must start at a multiple of four in their buffer. */
  constructor(
    bytes: Uint8Array,
    private readonly passes: (guard: number) => boolean,
  ) {
    const numbers = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
    const count = numberIn(numbers, 0);
    this.#signatures = numbers.subarray(1, 1 + count);
    this.#starts = numbers.subarray(1 + count, 1 + 2 * count);
    this.#records = bytes.subarray((1 + 2 * count) * 4);
  }

  /** In how many chunks a word occurs. */
  chunksWith(term: string): number {
    const signature = signatureOf(term);
    for (let at = this.#signatures.indexOf(signature); at >= 0; at = this.#signatures.indexOf(signature, at + 1)) {
      const record = this.#record(at);
      if (record.text() === term) return this.#visibleCount(record);
    }
    return 0;
  }

  /** All the words that so many edits or fewer make of `term`, in an order that depends on hidden text. */
  near(term: string, edits: number): KnownWord[] {
    const signatures = this.#signatures;
    const own = signatureOf(term);
    const letters = (1 << LETTER_BITS) - 1;
    const found: KnownWord[] = [];
    for (let at = 0; at < signatures.length; at++) {
      const other = numberIn(signatures, at);
      if (Math.abs((other >> LETTER_BITS) - term.length) > edits) continue;
      if (hasMoreBits(own & ~other & letters, edits) || hasMoreBits(other & ~own & letters, edits)) continue;
      const record = this.#record(at);
      const word = record.text();
      const chunks = withinEdits(term, word, edits) ? this.#visibleCount(record) : 0;
      if (chunks > 0) found.push({ term: word, chunks });
    }
    return found;
  }

  #record(number: number): ByteReader {
    return new ByteReader(this.#records, numberIn(this.#starts, number));
  }

  #visibleCount(record: ByteReader): number {
    let sum = 0;
    for (let left = record.varint(); left > 0; left--) {
      const [guard, chunks] = [record.varint(), record.varint()];
      if (this.passes(guard)) sum += chunks;
    }
    return sum;
  }
}

function hasMoreBits(bits: number, count: number): boolean {
  let rest = bits;
  for (let cleared = 0; cleared < count; cleared++) rest &= rest - 1;
  return rest !== 0;
}
