import { createHmac } from "node:crypto";
import { appendFileSync, closeSync, existsSync, mkdirSync, openSync, readdirSync, readSync, rmSync } from "node:fs";
import { join } from "node:path";
import { codeStamp } from "../code-stamp.js";
import type { BatchResult } from "./format.js";
import { type Batch, DamagedCache, openBatch, type ReadBytes } from "./reader.js";

/** A file starts with its header's length, in this many digits, and then a keyed hash of the header. */
const LENGTH_DIGITS = 12;
const KEY_CHARACTERS = 32;

/**
 * Rendered batches, by a key made from all that they depend on, so that an entry is never out of date. Keys are made
 * with the signing key, so that a cache which someone commits to the wiki is never used.
 */
export class BatchCache {
  readonly #batches = new Map<string, Batch>();
  #memo: { key: string; text: string } | undefined;
  /** The files that the current build has added. */
  readonly #added = new Set<string>();

  /** With no folder, batches stay in memory. */
  constructor(
    private readonly secret: string,
    private readonly folder?: string,
  ) {}

  keyOf(...inputs: readonly (string | Uint8Array)[]): string {
    const hash = createHmac("sha256", this.secret).update(`cache\0${codeStamp()}`);
    for (const input of inputs) hash.update("\0").update(input);
    return hash.digest("hex").slice(0, KEY_CHARACTERS);
  }

  get(key: string): Batch | undefined {
    const stored = this.#batches.has(key) ? undefined : this.#read(key);
    // The folder also holds the file of `memo`, which is no batch.
    if (stored?.header.startsWith('{"pages"'))
      this.#batches.set(key, openBatch(JSON.parse(stored.header), stored.read));
    return this.#batches.get(key);
  }

  /** The batches that are not among `keys`. They may still hold pages that can be used again. */
  allExcept(keys: ReadonlySet<string>): Batch[] {
    return this.#keys().flatMap((key) => (!keys.has(key) && this.get(key)) || []);
  }

  put(key: string, result: BatchResult): void {
    const inMemory: ReadBytes = (start, length) => result.bytes.subarray(start, start + length);
    const batch = openBatch(
      JSON.parse(result.header),
      this.folder === undefined ? inMemory : this.#write(this.folder, key, result),
      true,
    );
    this.#batches.set(key, batch);
  }

  /** One small value that is slow to make. It is kept until `inputs` change. */
  async memo<Value>(inputs: string, make: () => Promise<Value>): Promise<Value> {
    const key = this.keyOf("memo", inputs);
    const text = this.#memo?.key === key ? this.#memo.text : (this.#read(key)?.header ?? JSON.stringify(await make()));
    if (this.#memo?.key !== key && this.folder !== undefined)
      this.#write(this.folder, key, { header: text, bytes: new Uint8Array() });
    this.#memo = { key, text };
    return JSON.parse(text);
  }

  /** Called after a build, so that no deleted text stays on the disk. */
  keepOnly(keys: ReadonlySet<string>): void {
    this.#remove(this.#keys().filter((key) => !keys.has(key) && key !== this.#memo?.key));
    this.#added.clear();
  }

  /** Removes what the current build has added. Called after a failed one, which must leave nothing behind. */
  rollBack(): void {
    this.#remove([...this.#added]);
    this.#added.clear();
  }

  #keys(): string[] {
    const stored = this.folder !== undefined && existsSync(this.folder) ? readdirSync(this.folder) : [];
    return [...new Set([...this.#batches.keys(), ...stored])];
  }

  #remove(keys: readonly string[]): void {
    for (const key of keys) {
      this.#batches.delete(key);
      if (this.folder !== undefined) rmSync(join(this.folder, key), { force: true, recursive: true });
    }
  }

  /** Neither atomic nor flushed: whatever is read back is checked. */
  #write(folder: string, key: string, { header, bytes }: BatchResult): ReadBytes {
    const path = join(folder, key);
    const text = Buffer.from(header);
    const front = Buffer.from(String(text.length).padStart(LENGTH_DIGITS, "0") + this.keyOf(key, text));
    if (!existsSync(path)) this.#added.add(key);
    mkdirSync(folder, { recursive: true });
    rmSync(path, { force: true });
    for (const part of [Buffer.concat([front, text]), bytes]) appendFileSync(path, part);
    return fileReader(path, front.length + text.length);
  }

  #read(key: string): { header: string; read: ReadBytes } | undefined {
    if (this.folder === undefined) return undefined;
    const path = join(this.folder, key);
    try {
      const front = fileReader(path, 0)(0, LENGTH_DIGITS + KEY_CHARACTERS).toString();
      const text = fileReader(path, front.length)(0, Number(front.slice(0, LENGTH_DIGITS)));
      if (this.keyOf(key, text) !== front.slice(LENGTH_DIGITS)) return undefined;
      return { header: text.toString(), read: fileReader(path, front.length + text.length) };
    } catch {
      return undefined;
    }
  }
}

function fileReader(path: string, offset: number): (start: number, length: number) => Buffer {
  return (start, length) => {
    let file: number | undefined;
    try {
      const bytes = Buffer.allocUnsafe(length);
      file = openSync(path, "r");
      if (readSync(file, bytes, 0, length, offset + start) === length) return bytes;
    } catch {
      // Any failure means the same: the cache cannot be used.
    } finally {
      if (file !== undefined) closeSync(file);
    }
    throw new DamagedCache();
  };
}
