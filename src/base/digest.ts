import { createHash } from "node:crypto";

/** The id that git gives a file, in the kind of repository that `like` is an id of. */
export function blobId(bytes: Uint8Array, like = ""): string {
  const hash = createHash(like.length === 64 ? "sha256" : "sha1");
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest("hex");
}

export function digestOf(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("base64url").slice(0, 22);
}

/** True for about one name in `oneIn`, and always the same ones. */
export function isBoundary(name: string, oneIn: number): boolean {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = Math.imul(hash ^ name.charCodeAt(index), 0x01000193);
  return (Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) >>> 8) % oneIn === 0;
}
