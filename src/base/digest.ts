// Synchronous hashes for portable code, since Web Crypto's are all asynchronous. They are slower than Node's own.
import { sha1 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { stringToUint8Array, uint8ArrayToBase64, uint8ArrayToHex } from "uint8array-extras";

/** The id that git gives a file. `like` is any id from the same repository: its length tells SHA-256 from SHA-1. */
export function blobId(bytes: Uint8Array, like = ""): string {
  const hash = (like.length === 64 ? sha256 : sha1).create();
  return uint8ArrayToHex(
    hash
      .update(stringToUint8Array(`blob ${bytes.length}\0`))
      .update(bytes)
      .digest(),
  );
}

/** 132 bits of SHA-256, in characters that are safe in a URL or an id. */
export function digestOf(text: string): string {
  return uint8ArrayToBase64(sha256(stringToUint8Array(text)), { urlSafe: true }).slice(0, 22);
}

/**
 * True for about one name in `oneIn`, and always the same ones. A list that is cut into groups at these names keeps
 * its other groups when an item is added or removed.
 */
export function isBoundary(name: string, oneIn: number): boolean {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
  return (Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) >>> 8) % oneIn === 0;
}
