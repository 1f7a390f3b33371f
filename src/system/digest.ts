import { createHash } from "node:crypto";

/** As `digestOf` in base/digest.ts, by Node's own code, which is several times faster on whole files. */
export function digestOfBytes(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("base64url").slice(0, 22);
}
