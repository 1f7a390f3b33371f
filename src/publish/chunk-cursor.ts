import type { LazyBytes } from "../site/assets.js";

/** Reads ranges of bytes that come only as a sequence of chunks. Ranges that are read in order share one pass. */
export class ChunkCursor {
  #rest: Iterator<Uint8Array> | undefined;
  #chunk: Uint8Array = new Uint8Array();
  /** The offset of `#chunk`. */
  #start = 0;

  constructor(private readonly bytes: LazyBytes) {}

  *read(start: number, end: number): Generator<Uint8Array> {
    for (let offset = start; offset < end; ) {
      const chunk = this.#from(offset).subarray(0, end - offset);
      offset += chunk.length;
      if (offset === this.bytes.length) this.finish();
      yield chunk;
    }
  }

  /** Reads to the end of a pass that has begun, since only there does a file tell that it changed meanwhile. */
  finish(): void {
    while (this.#rest && !this.#rest.next().done);
    this.#rest = undefined;
  }

  #from(offset: number): Uint8Array {
    if (!this.#rest || offset < this.#start) {
      this.#rest?.return?.();
      [this.#rest, this.#chunk, this.#start] = [this.bytes.chunks()[Symbol.iterator](), new Uint8Array(), 0];
    }
    while (offset >= this.#start + this.#chunk.length) {
      const next = this.#rest.next();
      if (next.done) throw new Error("a file has fewer bytes than it declared");
      [this.#chunk, this.#start] = [next.value, this.#start + this.#chunk.length];
    }
    return this.#chunk.subarray(offset - this.#start);
  }
}
