import { MEBIBYTE } from "../base/bytes.js";
import { entryOf, numberIn } from "../base/collections.js";
import { ChunkTable, encodeChunkTable, type GuardedDocument } from "./chunk-table.js";
import { BUCKET_TABLE_BYTES } from "./partition.js";
import { BUCKETS } from "./shard.js";
import { ByteWriter } from "./varint.js";
import { VocabularyWriter } from "./write-vocabulary.js";

const SHARD_BYTES = 64 * 1024;
/** How much of the index is held in memory at once. */
const PASS_BYTES = 64 * MEBIBYTE;

export type StoredPartition = {
  readonly chunks: number;
  readonly size: number;
  read(start: number, length: number): Uint8Array;
};

/** Where the parts of an index are, once they are stored. */
export type StoredIndex<Place> = {
  readonly chunks: Place;
  readonly shards: readonly Place[];
  readonly vocabulary: readonly Place[];
};

/** Joins partitions into one index. `documents` are theirs, in the same order. */
export function writeIndex<Place>(
  documents: readonly GuardedDocument[],
  partitions: readonly StoredPartition[],
  store: (name: string, bytes: Uint8Array) => Place,
): StoredIndex<Place> {
  const table = encodeChunkTable(documents);
  const vocabulary = new VocabularyWriter(new ChunkTable(table));
  const shards = Array.from(shardsOf(partitions), (shard, number) => {
    vocabulary.add(shard);
    return store(`shard-${number}`, shard);
  });
  return {
    shards,
    vocabulary: vocabulary.finish().map((volume, number) => store(`vocabulary-${number}`, volume)),
    chunks: store("chunks", table),
  };
}

/** Regroups the partitions' buckets into shards. Nothing is merged, so this is little more than copying. */
function* shardsOf(partitions: readonly StoredPartition[]): Generator<Uint8Array> {
  const total = partitions.reduce((sum, { size }) => sum + size - BUCKET_TABLE_BYTES, 0);
  const countFor = (bytes: number): number => Math.min(BUCKETS, 2 ** Math.ceil(Math.log2(Math.max(1, total / bytes))));
  const [perShard, perPass] = [BUCKETS / countFor(SHARD_BYTES), BUCKETS / countFor(PASS_BYTES)];
  const tables = partitions.map(({ read }) => new Uint32Array(new Uint8Array(read(0, BUCKET_TABLE_BYTES)).buffer));
  const startOf = (partition: number, bucket: number): number =>
    bucket === 0 ? BUCKET_TABLE_BYTES : numberIn(entryOf(tables, partition), bucket - 1);

  for (let pass = 0; pass < BUCKETS; pass += perPass) {
    const loaded = partitions.map(({ read }, at) =>
      read(startOf(at, pass), startOf(at, pass + perPass) - startOf(at, pass)),
    );
    for (let bucket = pass; bucket < pass + perPass; bucket += perShard) {
      const runs = loaded.map((bytes, at) =>
        bytes.subarray(startOf(at, bucket) - startOf(at, pass), startOf(at, bucket + perShard) - startOf(at, pass)),
      );
      const shard = new ByteWriter();
      let firstChunk = 0;
      runs.forEach((run, at) => {
        if (run.length > 0) {
          shard.varint(firstChunk);
          shard.sizedBytes(run);
        }
        firstChunk += entryOf(partitions, at).chunks;
      });
      yield shard.finish();
    }
  }
}
