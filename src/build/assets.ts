import { createHash, createHmac } from "node:crypto";
import type { Span } from "./manifest.js";

/** Cloudflare's binding cannot read part of a file, so a pack stays small enough to read whole. */
const PACK_BYTES = { min: 64 * 1024, max: 256 * 1024 };

export const ASSET_KEY = /^[0-9a-f]{32}$/;

export function digestOf(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("base64url").slice(0, 22);
}

/** Stores bytes under keys that cannot be guessed without the secret. Small things share a file. */
export class AssetPacker {
  readonly #keys: string[] = [];
  #pack: { number: number; parts: Uint8Array[]; size: number } | null = null;

  constructor(
    private readonly secret: string,
    private readonly save: (key: string, bytes: Uint8Array) => void,
  ) {}

  add(name: string, bytes: Uint8Array): Span {
    if (bytes.length >= PACK_BYTES.min) return [this.#keys.push(this.#store(bytes)) - 1, 0, bytes.length];
    this.#pack ??= { number: this.#keys.push("") - 1, parts: [], size: 0 };
    const pack = this.#pack;
    const span: Span = [pack.number, pack.size, bytes.length];
    pack.parts.push(bytes);
    pack.size += bytes.length;
    // Ending packs at certain names keeps one edit from shifting every later pack.
    const mayEndHere = pack.size >= PACK_BYTES.min && digestOf(name).charCodeAt(0) % 4 === 0;
    if (mayEndHere || pack.size >= PACK_BYTES.max) this.#closePack();
    return span;
  }

  /** The key of each asset, by its number. */
  finish(): string[] {
    this.#closePack();
    return this.#keys;
  }

  #closePack(): void {
    if (this.#pack) this.#keys[this.#pack.number] = this.#store(Buffer.concat(this.#pack.parts));
    this.#pack = null;
  }

  #store(bytes: Uint8Array): string {
    const key = createHmac("sha256", this.secret).update("asset\0").update(bytes).digest("hex").slice(0, 32);
    this.save(key, bytes);
    return key;
  }
}
