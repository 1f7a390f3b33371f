import { sha256 } from "@noble/hashes/sha2.js";
import { stringToUint8Array, uint8ArrayToHex } from "uint8array-extras";
import { formatMoment } from "../base/time.js";
import type { Settings } from "../model/settings.js";

/** Where `serve` listens by default. Links start with it in a wiki that has no `url`. */
export const LOCAL_ORIGIN = "http://127.0.0.1:8787";

/** A new secret, and the fields that are stored in its place. It is in lower case, since URLs here ignore case. */
export function newTicket(expires: number, prefix = ""): { secret: string; fields: Map<string, string> } {
  const secret = prefix + randomHex(20);
  const fields = new Map([
    ["expires", formatMoment(expires)],
    ["hash", uint8ArrayToHex(sha256(stringToUint8Array(secret)))],
  ]);
  return { secret, fields };
}

export function randomHex(bytes: number): string {
  return uint8ArrayToHex(crypto.getRandomValues(new Uint8Array(bytes)));
}

/** The full address of a route below `/-/`. */
export function linkTo({ origin, basePath }: Settings, route: string): string {
  return `${origin ?? LOCAL_ORIGIN}${basePath}/-/${route}`;
}
