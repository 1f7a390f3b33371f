import { concatUint8Arrays } from "uint8array-extras";
import { entryOf, numberIn } from "../base/collections.js";
import type { ChunkTable } from "./chunk-table.js";
import { EntryReader, type PostingReader } from "./shard.js";
import { ByteWriter } from "./varint.js";
import { isListable, signatureOf, VOLUMES, volumeOf } from "./vocabulary.js";

type Volume = { readonly signatures: number[]; readonly starts: number[]; readonly records: ByteWriter };

/** Makes the volumes that vocabulary.ts describes. They hold guards, so no cache can keep them. */
export class VocabularyWriter {
  readonly #volumes = Array.from(
    { length: VOLUMES },
    (): Volume => ({ signatures: [], starts: [], records: new ByteWriter() }),
  );
  /** By guard. All zero between two words. */
  readonly #counts: Uint32Array;

  constructor(private readonly table: ChunkTable) {
    this.#counts = new Uint32Array(table.guards.reduce((most, guard) => Math.max(most, guard), 0) + 1);
  }

  /** All the entries of a word are in one shard. */
  add(shard: Uint8Array): void {
    const byTerm = new Map<string, PostingReader[]>();
    for (const entries = new EntryReader(shard); entries.next(); ) {
      if (entries.isCopy) continue;
      const { term } = entries;
      const lists = byTerm.get(term);
      if (lists) lists.push(entries.postings());
      else byTerm.set(term, [entries.postings()]);
    }
    for (const [term, lists] of byTerm) if (isListable(term)) this.#addWord(term, lists);
  }

  finish(): Uint8Array[] {
    return this.#volumes.map(({ signatures, starts, records }) => {
      const numbers = Uint32Array.from([signatures.length].concat(signatures, starts));
      return concatUint8Arrays([new Uint8Array(numbers.buffer), records.finish()]);
    });
  }

  #addWord(term: string, lists: readonly PostingReader[]): void {
    const counts = this.#counts;
    const guards: number[] = [];
    for (const postings of lists) {
      while (postings.next()) {
        const guard = numberIn(this.table.guards, postings.chunk);
        if (counts[guard] === 0) guards.push(guard);
        counts[guard] = numberIn(counts, guard) + 1;
      }
    }
    const { signatures, starts, records } = entryOf(this.#volumes, volumeOf(term.length));
    signatures.push(signatureOf(term));
    starts.push(records.length);
    records.text(term);
    records.varint(guards.length);
    for (const guard of guards) {
      records.varint(guard);
      records.varint(numberIn(counts, guard));
      counts[guard] = 0;
    }
  }
}
