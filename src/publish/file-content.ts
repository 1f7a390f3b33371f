import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { MEBIBYTE } from "../base/bytes.js";
import { CommandError, quote } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { TreeFile } from "../model/tree.js";
import type { FileContent } from "../site/assets.js";
import { digestOfBytes, finishDigest } from "../system/digest.js";

/** A larger file is never held whole. It is read once for its digest, and once more if it is not stored yet. */
const MAX_HELD_BYTES = 4 * MEBIBYTE;

export function contentOf(path: FilePath, { size, read, chunks }: TreeFile): FileContent {
  if (size <= MAX_HELD_BYTES || !chunks) {
    const bytes = read();
    return { bytes, digest: digestOfBytes(bytes), isUtf8: isUtf8(bytes) };
  }
  const [hash, decoder] = [createHash("sha256"), new TextDecoder("utf-8", { fatal: true })];
  let [length, isText] = [0, true];
  for (const chunk of chunks()) {
    hash.update(chunk);
    length += chunk.length;
    isText &&= succeeds(() => decoder.decode(chunk, { stream: true }));
  }
  const digest = finishDigest(hash);
  const bytes = { length, identity: digest, chunks: () => verified(path, chunks(), digest) };
  return { bytes, digest, isUtf8: isText && succeeds(() => decoder.decode()) };
}

/** An asset's key follows from the digest, so other bytes under it would be served for good. */
function* verified(path: FilePath, chunks: Iterable<Uint8Array>, digest: string): Generator<Uint8Array> {
  const hash = createHash("sha256");
  for (const chunk of chunks) {
    hash.update(chunk);
    yield chunk;
  }
  if (finishDigest(hash) !== digest) throw new CommandError(`${quote(path)} changed while it was read`, "try again");
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
