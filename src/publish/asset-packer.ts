import { createHmac } from "node:crypto";
import { isBoundary } from "../base/digest.js";
import type { Span } from "../format/manifest.js";
import type { AssetStore, LazyBytes } from "../site/assets.js";

/** Cloudflare's binding cannot read part of a file, so a pack stays small enough to read whole. */
const PACK_BYTES = { min: 192 * 1024, max: 512 * 1024 };
/** Content of this size or more is an asset of its own. */
const UNPACKED_BYTES = 192 * 1024;

export const ASSET_KEY = /^[0-9a-f]{32}$/;

/** `chunks` need not be called for an asset that is stored already. */
export type SaveAsset = (key: string, length: number, chunks: () => Iterable<Uint8Array>) => void;

type Content = Uint8Array | LazyBytes;

/** Stores bytes under keys that cannot be guessed without the secret. Small things share a file. */
export class AssetPacker implements AssetStore {
  readonly #keys: string[] = [];
  #pack: { number: number; parts: Content[]; size: number } | null = null;

  constructor(
    private readonly secret: string,
    private readonly save: SaveAsset,
  ) {}

  add(name: string, content: Content): Span {
    const { length } = content;
    if (length >= UNPACKED_BYTES) return [this.#keys.push(this.#store([content], length)) - 1, 0, length];
    // A pack takes its number now, and gets its key when it is closed.
    this.#pack ??= { number: this.#keys.push("") - 1, parts: [], size: 0 };
    const pack = this.#pack;
    const span: Span = [pack.number, pack.size, length];
    pack.parts.push(content);
    pack.size += length;
    // Ending packs at certain names keeps one edit from shifting every later pack.
    if ((pack.size >= PACK_BYTES.min && isBoundary(name, 8)) || pack.size >= PACK_BYTES.max) this.closePack();
    return span;
  }

  closePack(): void {
    if (this.#pack) this.#keys[this.#pack.number] = this.#store(this.#pack.parts, this.#pack.size);
    this.#pack = null;
  }

  finish(): string[] {
    this.closePack();
    return this.#keys;
  }

  #store(parts: readonly Content[], length: number): string {
    const hash = createHmac("sha256", this.secret).update("asset");
    for (const part of parts) {
      if (part instanceof Uint8Array) hash.update(`\0bytes ${part.length}\0`).update(part);
      else hash.update(`\0deferred ${part.length} ${part.identity.length}\0${part.identity}`);
    }
    const key = hash.digest("hex").slice(0, 32);
    this.save(key, length, () => chunksOfAsset(parts));
    return key;
  }
}

/** A pack is one chunk, so that it takes one write. */
function chunksOfAsset(parts: readonly Content[]): Iterable<Uint8Array> {
  const each = parts.map((part) => (part instanceof Uint8Array ? [part] : part.chunks()));
  return each.length === 1 && each[0] ? each[0] : [Buffer.concat(each.flatMap((chunks) => [...chunks]))];
}
