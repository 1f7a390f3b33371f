import { entryOf } from "../base/collections.js";
import { writePartition } from "./partition.js";
import { encodePassages, type PassageRow } from "./passages.js";
import { shardsOf } from "./write-index.js";

type IndexedPassage = Omit<PassageRow, "length"> & { readonly text: string };

const PASSAGES_PER_PARTITION = 500;

/** A whole index at once, from texts that are all in memory. */
export function indexTexts(passages: readonly IndexedPassage[]): { passages: Uint8Array; shards: Uint8Array[] } {
  const partitions = Array.from({ length: Math.ceil(passages.length / PASSAGES_PER_PARTITION) }, (_, number) =>
    writePartition(
      passages.slice(number * PASSAGES_PER_PARTITION, (number + 1) * PASSAGES_PER_PARTITION).map(({ text }) => text),
    ),
  );
  const lengths = partitions.flatMap((partition) => partition.lengths);
  const stored = partitions.map(({ bytes, lengths: { length: count } }) => ({
    passages: count,
    size: bytes.length,
    read: (start: number, length: number) => bytes.subarray(start, start + length),
  }));
  return {
    passages: encodePassages(passages.map((passage, number) => ({ ...passage, length: entryOf(lengths, number) }))),
    shards: [...shardsOf(stored)],
  };
}
