// Files that may be too large to hold in memory.
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";

const CHUNK_BYTES = 256 * 1024;

/** `length` bytes of a file from `offset` on, or fewer where it ends. */
export function* readChunks(path: string, offset = 0, length = Number.POSITIVE_INFINITY): Generator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    yield* readOpenFile(file, offset, length);
  } finally {
    closeSync(file);
  }
}

export function* readOpenFile(file: number, offset = 0, length = Number.POSITIVE_INFINITY): Generator<Uint8Array> {
  for (let done = 0; done < length; ) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, length - done));
    const count = readSync(file, chunk, 0, chunk.length, offset + done);
    if (count === 0) return;
    done += count;
    yield chunk.subarray(0, count);
  }
}

export function writeChunks(path: string, chunks: Iterable<Uint8Array>): void {
  const file = openSync(path, "w");
  try {
    for (const chunk of chunks) writeFileSync(file, chunk);
  } finally {
    closeSync(file);
  }
}
