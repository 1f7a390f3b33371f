import { base64url } from "jose";
import { uint8ArrayToHex } from "uint8array-extras";
import { OLD_KEY_NAME } from "../../src/format/auth-manifest.js";
import { MIN_SECRET_LENGTH } from "../../src/format/manifest.js";
import type { Env } from "../env.js";

const encoder = new TextEncoder();
const keys = new Map<string, CryptoKey>();

export function requireSecret({ GATEFOLD_SECRET: secret = "" }: Env): string {
  if (secret.length < MIN_SECRET_LENGTH) throw new Error("GATEFOLD_SECRET is not set, or is too short");
  return secret;
}

/** A variable of the worker's, such as a provider's client secret. */
export function envVariable(env: Env, name: string): string | undefined {
  const value: unknown = Reflect.get(env, name);
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** The signing key, and then the one before it, which verifies cookies but signs none. */
export function acceptedSecrets(env: Env): string[] {
  const old = envVariable(env, OLD_KEY_NAME) ?? "";
  return [requireSecret(env), ...(old.length < MIN_SECRET_LENGTH ? [] : [old])];
}

/** How the secrets of links, tokens and invitations are kept in git. They are random, so a quick hash is enough. */
export async function sha256(secret: string): Promise<string> {
  return uint8ArrayToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", encoder.encode(secret))));
}

const KEY_KINDS = {
  signing: [{ name: "HMAC", hash: "SHA-256", length: 256 }, ["sign", "verify"]],
  sealing: [{ name: "AES-GCM", length: 256 }, ["encrypt", "decrypt"]],
} as const;

/** A key for one purpose, so that nothing signed for one use passes for another. */
export async function keyFor(
  secret: string,
  purpose: string,
  kind: keyof typeof KEY_KINDS = "signing",
): Promise<CryptoKey> {
  const name = `${purpose}\0${secret}`;
  const cached = keys.get(name);
  if (cached) return cached;
  const material = await crypto.subtle.importKey("raw", encoder.encode(secret), "HKDF", false, ["deriveKey"]);
  const [algorithm, uses] = KEY_KINDS[kind];
  const key = await crypto.subtle.deriveKey(
    { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(), info: encoder.encode(purpose) },
    material,
    algorithm,
    false,
    [...uses],
  );
  keys.set(name, key);
  return key;
}

/** An HMAC of some values, to use as a key in a cache or a table without revealing them. */
export function keyedHash(env: Env, ...values: string[]): Promise<string> {
  return hashUnder(requireSecret(env), values);
}

/** Names the signing key without revealing it. */
export function keyId(env: Env): Promise<string> {
  return keyedHash(env);
}

export async function isAcceptedKey(env: Env, id: string): Promise<boolean> {
  return (await Promise.all(acceptedSecrets(env).map((secret) => hashUnder(secret, [])))).includes(id);
}

async function hashUnder(secret: string, values: readonly string[]): Promise<string> {
  const signature = await crypto.subtle.sign(
    "HMAC",
    await keyFor(secret, "tag"),
    encoder.encode(JSON.stringify(values)),
  );
  return base64url.encode(new Uint8Array(signature, 0, 18));
}
