import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import type { Env } from "../env.js";
import { acceptedSecrets, keyFor, requireSecret } from "./keys.js";

/** What a JWT is for. `audience` keeps apart two wikis that were given one secret. */
export type Use = { readonly purpose: string; readonly audience: string };

export async function sign(env: Env, { purpose, audience }: Use, claims: JWTPayload): Promise<string> {
  return new SignJWT(claims)
    .setProtectedHeader({ alg: "HS256" })
    .setAudience(audience)
    .sign(await keyFor(requireSecret(env), purpose));
}

/** Null unless it was signed for this use, and is unchanged and unexpired. */
export async function verify<Claims>(env: Env, use: Use, token: string): Promise<(Claims & JWTPayload) | null> {
  for (const secret of acceptedSecrets(env)) {
    const key = await keyFor(secret, use.purpose);
    try {
      return (await jwtVerify<Claims>(token, key, { algorithms: ["HS256"], audience: use.audience })).payload;
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
    }
  }
  return null;
}
