// The hashes of base/digest.ts by Node's own code, which is several times faster on whole files.
import { createHash, type Hash } from "node:crypto";
import type { TreeFile } from "../model/tree.js";

/** 132 bits of SHA-256, as `digestOf` gives. */
export function digestOfBytes(bytes: Uint8Array | string): string {
  return finishDigest(createHash("sha256").update(bytes));
}

/** The same for bytes that were given to a SHA-256 hash piece by piece. */
export function finishDigest(hash: Hash): string {
  return hash.digest("base64url").slice(0, 22);
}

/** The id that git gives a file. `like` is any id from the same repository: its length tells SHA-256 from SHA-1. */
export function blobIdOf(file: Omit<TreeFile, "id" | "kind">, like = ""): string {
  const hash = createHash(like.length === 64 ? "sha256" : "sha1").update(`blob ${file.size}\0`);
  for (const chunk of file.chunks?.() ?? [file.read()]) hash.update(chunk);
  return hash.digest("hex");
}
