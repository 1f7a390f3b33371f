import { createHmac } from "node:crypto";
import { isBoundary } from "../base/digest.js";
import { partBytesOf, UNPACKED_BYTES } from "../format/file-parts.js";
import type { Span } from "../format/manifest.js";
import type { AssetStore, LazyBytes } from "../site/assets.js";
import { ChunkCursor } from "./chunk-cursor.js";

/** Cloudflare's binding cannot read part of a file, so a pack stays small enough to read whole. */
const PACK_BYTES = { min: 192 * 1024, max: 512 * 1024 };

export const ASSET_KEY = /^[0-9a-f]{32}$/;

/** `chunks` need not be called for an asset that is stored already. */
export type SaveAsset = (key: string, length: number, chunks: () => Iterable<Uint8Array>) => void;

type Content = Uint8Array | LazyBytes;

/** Stores bytes under keys that cannot be guessed without the secret. Small things share a file. */
export class AssetPacker implements AssetStore {
  readonly #keys: string[] = [];
  #pack: { number: number; contents: Content[]; size: number } | null = null;

  constructor(
    private readonly secret: string,
    private readonly save: SaveAsset,
  ) {}

  add(name: string, content: Content): Span {
    const { length } = content;
    if (length >= UNPACKED_BYTES) return [this.#keys.push(this.#store([content], length)) - 1, 0, length];
    // A pack takes its number now, and gets its key when it is closed.
    this.#pack ??= { number: this.#keys.push("") - 1, contents: [], size: 0 };
    const pack = this.#pack;
    const span: Span = [pack.number, pack.size, length];
    pack.contents.push(content);
    pack.size += length;
    // Ending packs at certain names keeps one edit from shifting every later pack.
    if ((pack.size >= PACK_BYTES.min && isBoundary(name, 8)) || pack.size >= PACK_BYTES.max) this.closePack();
    return span;
  }

  addFile(name: string, content: Content): Span {
    const { length } = content;
    const partBytes = partBytesOf(length);
    if (length <= partBytes) return this.add(name, content);
    const first = this.#keys.length;
    for (const part of partsOf(content, partBytes)) this.#keys.push(this.#store([part], part.length));
    return [first, 0, length];
  }

  closePack(): void {
    if (this.#pack) this.#keys[this.#pack.number] = this.#store(this.#pack.contents, this.#pack.size);
    this.#pack = null;
  }

  finish(): string[] {
    this.closePack();
    return this.#keys;
  }

  #store(contents: readonly Content[], length: number): string {
    const hash = createHmac("sha256", this.secret).update("asset");
    for (const content of contents) {
      if (content instanceof Uint8Array) hash.update(`\0bytes ${content.length}\0`).update(content);
      else hash.update(`\0deferred ${content.length} ${content.identity.length}\0${content.identity}`);
    }
    const key = hash.digest("hex").slice(0, 32);
    this.save(key, length, () => chunksOfAsset(contents));
    return key;
  }
}

function* partsOf(content: Content, partBytes: number): Generator<Content> {
  const { length } = content;
  if (content instanceof Uint8Array) {
    for (let start = 0; start < length; start += partBytes) yield content.subarray(start, start + partBytes);
    return;
  }
  const cursor = new ChunkCursor(content);
  for (let start = 0; start < length; start += partBytes) {
    const end = Math.min(length, start + partBytes);
    yield { length: end - start, identity: `${content.identity} from ${start}`, chunks: () => cursor.read(start, end) };
  }
  cursor.finish();
}

/** A pack is one chunk, so that it takes one write. */
function chunksOfAsset(contents: readonly Content[]): Iterable<Uint8Array> {
  const each = contents.map((content) => (content instanceof Uint8Array ? [content] : content.chunks()));
  return each.length === 1 && each[0] ? each[0] : [Buffer.concat(each.flatMap((chunks) => [...chunks]))];
}
