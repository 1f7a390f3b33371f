import { EncryptJWT, errors, type JWTPayload, jwtDecrypt } from "jose";
import type { Env } from "../env.js";
import { acceptedSecrets, keyFor, requireSecret } from "./keys.js";

/** Encrypts what must be stored for a while, so that a copy of the state does not give it away. */
export async function seal(env: Env, purpose: string, claims: JWTPayload): Promise<string> {
  return new EncryptJWT(claims)
    .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
    .encrypt(await keyFor(requireSecret(env), purpose, "sealing"));
}

/** Null if it was sealed under a key that is no longer accepted. */
export async function unseal<Claims>(env: Env, purpose: string, sealed: string): Promise<Claims | null> {
  for (const secret of acceptedSecrets(env)) {
    try {
      return (await jwtDecrypt<Claims>(sealed, await keyFor(secret, purpose, "sealing"))).payload;
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
    }
  }
  return null;
}
