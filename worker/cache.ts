import { MEBIBYTE } from "../src/base/bytes.js";
import { Lru } from "./lru.js";

/** Finished responses are cached apart, so that many visitors cannot push out the stored pages that all of them need. */
const CAPACITY = { stored: 44 * MEBIBYTE, responses: 8 * MEBIBYTE };
const ENTRY_OVERHEAD_BYTES = 512;

/** How much of the 128 MB that Cloudflare gives a worker the caches may take. */
export const CACHE_BYTES = CAPACITY.stored + CAPACITY.responses;

const pools = { stored: new Lru<unknown>(CAPACITY.stored), responses: new Lru<unknown>(CAPACITY.responses) };
let cachesMade = 0;

/** A cache of one kind of value. It shares its capacity with the others of its pool. */
export class Cache<Value> {
  readonly #prefix = `${cachesMade++} `;
  readonly #pool: Lru<unknown>;

  constructor(pool: keyof typeof pools) {
    this.#pool = pools[pool];
  }

  get(key: string): Value | undefined {
    return this.#pool.get(this.#prefix + key) as Value | undefined;
  }

  set(key: string, value: Value, bytes: number): Value {
    this.#pool.set(this.#prefix + key, value, bytes + key.length * 2 + ENTRY_OVERHEAD_BYTES);
    return value;
  }
}
