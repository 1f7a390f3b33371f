import { entryOf } from "../base/collections.js";
import type { SearchDocument } from "./documents.js";
import type { Language } from "./language.js";
import { writePartition } from "./partition.js";
import { type StoredIndex, writeIndex } from "./write-index.js";

const DOCUMENTS_PER_PARTITION = 200;

/** A whole index at once, from documents that are all in memory. `guards` are by passage. */
export function indexDocuments<Place>(
  documents: readonly (SearchDocument & { readonly guards: readonly number[] })[],
  language: Language,
  store: (name: string, bytes: Uint8Array) => Place,
): StoredIndex<Place> {
  const partitions = Array.from({ length: Math.ceil(documents.length / DOCUMENTS_PER_PARTITION) }, (_, number) =>
    writePartition(documents.slice(number * DOCUMENTS_PER_PARTITION, (number + 1) * DOCUMENTS_PER_PARTITION), language),
  );
  return writeIndex(
    partitions
      .flatMap(({ chunks }) => chunks)
      .map((chunks, number) => ({ chunks, guards: entryOf(documents, number).guards })),
    partitions.map(({ bytes, chunks }) => ({
      chunks: chunks.flat().length,
      size: bytes.length,
      read: (start, length) => bytes.subarray(start, start + length),
    })),
    store,
  );
}
