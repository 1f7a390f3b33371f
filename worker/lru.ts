type Entry<Value> = {
  key: string;
  value: Value;
  weight: number;
  older: Entry<Value> | null;
  newer: Entry<Value> | null;
};

/**
 * A cache that forgets what was used longest ago, once its entries weigh more than its capacity. The order is a linked
 * list, since a large Map grows slow when one key is deleted and set again and again.
 */
export class Lru<Value> {
  readonly #entries = new Map<string, Entry<Value>>();
  #oldest: Entry<Value> | null = null;
  #newest: Entry<Value> | null = null;
  #weight = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    if (entry && entry !== this.#newest) {
      this.#unlink(entry);
      this.#append(entry);
    }
    return entry?.value;
  }

  set(key: string, value: Value, weight = 1): Value {
    this.delete(key);
    if (weight > this.capacity) return value;
    // A key that was cut from a header would keep all of the header in memory.
    const entry = { key: structuredClone(key), value, weight, older: null, newer: null };
    this.#entries.set(entry.key, entry);
    this.#append(entry);
    this.#weight += weight;
    while (this.#oldest && this.#weight > this.capacity) this.delete(this.#oldest.key);
    return value;
  }

  delete(key: string): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#unlink(entry);
    this.#entries.delete(key);
    this.#weight -= entry.weight;
  }

  #unlink({ older, newer }: Entry<Value>): void {
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
  }

  #append(entry: Entry<Value>): void {
    entry.older = this.#newest;
    entry.newer = null;
    if (this.#newest) this.#newest.newer = entry;
    else this.#oldest = entry;
    this.#newest = entry;
  }
}
