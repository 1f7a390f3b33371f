import { memoize } from "../base/collections.js";
import { required } from "../base/invariant.js";
import { LABEL } from "./marked-terms.js";
import { BUCKETS, bucketOf, EntryReader } from "./shard.js";
import type { SearchStore } from "./store.js";

/**
 * The buckets that one search reads. Limits count buckets and never shards: how many buckets share a shard depends on
 * the size of the whole index, hidden text included.
 */
export class Buckets {
  readonly #wanted = new Set<number>();
  #wantsLabels = false;
  readonly #loaded = new Map<number, Uint8Array>();
  readonly #load = memoize(async (shard: number) => void this.#loaded.set(shard, await this.store.shard(shard)));

  constructor(private readonly store: SearchStore) {}

  /** Apart from any limit, so that a filter leaves no word out. */
  reserveLabels(): void {
    this.#wantsLabels = true;
  }

  /** Adds these terms' buckets to those to be read, unless that would make more than `limit`. */
  reserve(terms: readonly string[], limit: number): boolean {
    const all = new Set([...this.#wanted, ...terms.map(bucketOf)]);
    if (all.size > Math.max(limit, this.#wanted.size)) return false;
    for (const bucket of all) this.#wanted.add(bucket);
    return true;
  }

  async load(): Promise<void> {
    const all = [...this.#wanted, ...(this.#wantsLabels ? [bucketOf(LABEL)] : [])];
    await Promise.all(all.map((bucket) => this.#load(this.#shardOf(bucket))));
  }

  /** The entries among which this term's are. Its bucket must be loaded. */
  entriesAround(term: string): EntryReader {
    return new EntryReader(required(this.#loaded.get(this.#shardOf(bucketOf(term))), "a shard of the index"));
  }

  #shardOf(bucket: number): number {
    return Math.floor((bucket * this.store.shardCount) / BUCKETS);
  }
}
