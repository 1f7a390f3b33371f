// The hashes of base/digest.ts by Node's own code, which is several times faster on whole files.
import { createHash } from "node:crypto";

/** 132 bits of SHA-256, as `digestOf` gives. */
export function digestOfBytes(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("base64url").slice(0, 22);
}

/** The id that git gives a file in a SHA-1 repository. */
export function blobIdOfBytes(bytes: Uint8Array): string {
  return createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}
