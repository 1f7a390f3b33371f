import { MEBIBYTE } from "../base/bytes.js";
import { entryOf, numberIn } from "../base/collections.js";
import { BUCKET_TABLE_BYTES } from "./partition.js";
import { BUCKETS } from "./shard.js";
import { writeVarint } from "./varint.js";

const SHARD_BYTES = 64 * 1024;
/** How much of the index is held in memory at once. */
const PASS_BYTES = 64 * MEBIBYTE;

export type StoredPartition = {
  readonly passages: number;
  readonly size: number;
  read(start: number, length: number): Uint8Array;
};

/** Regroups the partitions' buckets into shards. Nothing is merged, so this is little more than copying. */
export function* shardsOf(partitions: readonly StoredPartition[]): Generator<Uint8Array> {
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
      const shard = new Uint8Array(runs.reduce((sum, { length }) => sum + length + 10, 0));
      let [position, firstPassage] = [0, 0];
      runs.forEach((run, at) => {
        if (run.length > 0) {
          position = writeVarint(shard, writeVarint(shard, position, firstPassage), run.length);
          shard.set(run, position);
          position += run.length;
        }
        firstPassage += entryOf(partitions, at).passages;
      });
      yield shard.subarray(0, position);
    }
  }
}
