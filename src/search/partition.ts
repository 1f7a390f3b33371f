// A partition indexes one batch of documents, so that an edit re-indexes only its batch. It is a table of where each
// bucket ends, then the buckets, whose entries shard.ts describes.

import { entryOf, numberIn } from "../base/collections.js";
import type { ChunkSize } from "./chunk-table.js";
import { indexedChunksOf, type SearchDocument } from "./documents.js";
import type { Entry } from "./entries.js";
import type { Language } from "./language.js";
import { type Occurrences, occurrencesIn } from "./occurrences.js";
import { BUCKETS, bucketOf, FORM } from "./shard.js";
import { ByteWriter } from "./varint.js";

export const BUCKET_TABLE_BYTES = BUCKETS * Uint32Array.BYTES_PER_ELEMENT;

/** `chunks` are by document. */
type Partition = { readonly bytes: Uint8Array; readonly chunks: readonly (readonly ChunkSize[])[] };

/** An entry as one bucket holds it. */
type Filed = Entry & { readonly number: number; readonly isCopy: boolean };

/** Indexes documents. Their chunks are numbered in this order. */
export function writePartition(documents: readonly SearchDocument[], language: Language): Partition {
  const byDocument = documents.map(indexedChunksOf);
  const occurrences = occurrencesIn(byDocument.flat(), language);
  const buckets = Array.from({ length: BUCKETS }, (): Filed[] => []);
  occurrences.entries.forEach(({ term, stem, isPart }, number) => {
    const [own, ofStem] = [bucketOf(term), bucketOf(stem)];
    entryOf(buckets, own).push({ term, stem: own === ofStem ? stem : term, isPart, number, isCopy: false });
    if (own !== ofStem) entryOf(buckets, ofStem).push({ term, stem, isPart, number, isCopy: true });
  });

  const [output, postings] = [new ByteWriter(BUCKET_TABLE_BYTES), new ByteWriter()];
  const bucketEnds = Uint32Array.from(buckets, (entries) => {
    for (const entry of entries) {
      writeSpellings(output, entry);
      postings.length = 0;
      writePostings(postings, occurrences, entry.number);
      output.sized(postings);
    }
    return output.length;
  });
  const bytes = output.finish();
  bytes.set(new Uint8Array(bucketEnds.buffer));
  let next = 0;
  const chunks = byDocument.map((own) =>
    own.map(({ passage, isName }): ChunkSize => [isName ? -1 : passage, ...entryOf(occurrences.lengths, next++)]),
  );
  return { bytes, chunks };
}

function writeSpellings(output: ByteWriter, { term, stem, isPart, isCopy }: Filed): void {
  const isSpelt = !term.startsWith(stem);
  const termBytes = output.text(term);
  const dropped = isSpelt || stem === term ? 0 : termBytes - ByteWriter.sizeOf(stem);
  output.varint(
    (dropped << FORM.bits) | (isPart ? FORM.part : 0) | (isCopy ? FORM.copy : 0) | (isSpelt ? FORM.spelt : 0),
  );
  if (isSpelt) output.text(stem);
}

function writePostings(output: ByteWriter, { starts, chunks, positions }: Occurrences, entry: number): void {
  const last = numberIn(starts, entry + 1);
  let lastChunk = 0;
  // Each turn writes one chunk, whose occurrences lie from `first` up to `end`.
  for (let first = numberIn(starts, entry), end = first; first < last; first = end) {
    const chunk = numberIn(chunks, first);
    while (end < last && numberIn(chunks, end) === chunk) end++;
    output.varint((chunk - lastChunk) * 2 + Number(end - first > 1));
    if (end - first > 1) output.varint(end - first);
    for (let at = first, before = 0; at < end; before = numberIn(positions, at++)) {
      output.varint(numberIn(positions, at) - before);
    }
    lastChunk = chunk;
  }
}
