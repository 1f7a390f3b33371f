import { base64url } from "jose";
import { SHORTEST_SECRET } from "../../src/build/manifest.js";
import type { Env } from "../env.js";

const encoder = new TextEncoder();
const keys = new Map<string, CryptoKey>();

export function requireSecret({ GATEFOLD_SECRET: secret = "" }: Env): string {
  if (secret.length < SHORTEST_SECRET) throw new Error("GATEFOLD_SECRET is not set, or is too short");
  return secret;
}

/** A key for one purpose, so that nothing signed for one use passes for another. */
export async function keyFor(env: Env, purpose: string): Promise<CryptoKey> {
  const secret = requireSecret(env);
  const name = `${purpose}\0${secret}`;
  const cached = keys.get(name);
  if (cached) return cached;
  const material = await crypto.subtle.importKey("raw", encoder.encode(secret), "HKDF", false, ["deriveKey"]);
  const key = await crypto.subtle.deriveKey(
    { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: encoder.encode(purpose) },
    material,
    { name: "HMAC", hash: "SHA-256", length: 256 },
    false,
    ["sign", "verify"],
  );
  keys.set(name, key);
  return key;
}

/** Stands for some values in a cache or a table without revealing them. */
export async function tagOf(env: Env, ...values: string[]): Promise<string> {
  const signature = await crypto.subtle.sign("HMAC", await keyFor(env, "tag"), encoder.encode(JSON.stringify(values)));
  return base64url.encode(new Uint8Array(signature, 0, 18));
}
