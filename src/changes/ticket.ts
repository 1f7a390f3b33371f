import { sha256 } from "@noble/hashes/sha2.js";
import { stringToUint8Array, uint8ArrayToHex } from "uint8array-extras";
import { formatMoment } from "../base/time.js";

/**
 * The secret of a new link, token or invitation, and the fields that are stored in its place.
 * It is in lower case, since the wiki's URLs ignore case.
 */
export function newTicket(expires: number, prefix = ""): { secret: string; hash: string; fields: Map<string, string> } {
  const secret = prefix + randomHex(20);
  const hash = uint8ArrayToHex(sha256(stringToUint8Array(secret)));
  const fields = new Map([
    ["expires", formatMoment(expires)],
    ["hash", hash],
  ]);
  return { secret, hash, fields };
}

export function randomHex(bytes: number): string {
  return uint8ArrayToHex(crypto.getRandomValues(new Uint8Array(bytes)));
}
