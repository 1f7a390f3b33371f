import { Lru } from "./lru.js";

const MEBIBYTE = 1024 * 1024;
/** Finished answers are kept apart, so that many visitors cannot push out the stored pages that all of them need. */
const CAPACITY = { stored: 44 * MEBIBYTE, answers: 8 * MEBIBYTE };
const ENTRY_OVERHEAD_BYTES = 512;

/** What the worker may keep of builds and answers, of the 128 MB that Cloudflare gives it. */
export const CACHE_BYTES = CAPACITY.stored + CAPACITY.answers;

const caches = { stored: new Lru<unknown>(CAPACITY.stored), answers: new Lru<unknown>(CAPACITY.answers) };
let shelves = 0;

/** One kind of thing in a shared cache. */
export class Cache<Value> {
  readonly #prefix = `${shelves++} `;
  readonly #cache: Lru<unknown>;

  constructor(cache: keyof typeof caches) {
    this.#cache = caches[cache];
  }

  get(key: string): Value | undefined {
    return this.#cache.get(this.#prefix + key) as Value | undefined;
  }

  set(key: string, value: Value, bytes: number): Value {
    this.#cache.set(this.#prefix + key, value, bytes + key.length * 2 + ENTRY_OVERHEAD_BYTES);
    return value;
  }
}
