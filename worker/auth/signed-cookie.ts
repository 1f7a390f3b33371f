import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import type { Arrival } from "../context.js";
import { Cookie } from "./cookie.js";
import { acceptedSecrets, keyFor, requireSecret } from "./keys.js";

/** A cookie that holds a signed JWT. */
export class SignedCookie<Claims extends JWTPayload> extends Cookie {
  /** Null unless the request holds this cookie, unchanged and unexpired. */
  async verify(arrival: Arrival): Promise<(Claims & JWTPayload) | null> {
    const token = this.read(arrival);
    if (!token) return null;
    for (const secret of acceptedSecrets(arrival.env)) {
      const key = await keyFor(secret, this.purpose);
      try {
        return (await jwtVerify<Claims>(token, key, { algorithms: ["HS256"], audience: audienceOf(arrival) })).payload;
      } catch (error) {
        if (!(error instanceof errors.JOSEError)) throw error;
      }
    }
    return null;
  }

  /** The value of a `Set-Cookie` header. */
  async issue(arrival: Arrival, claims: Claims, seconds: number): Promise<string> {
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: "HS256" })
      .setAudience(audienceOf(arrival))
      .setIssuedAt()
      .setExpirationTime(`${seconds}s`)
      .sign(await keyFor(requireSecret(arrival.env), this.purpose));
    return this.set(arrival, token, seconds);
  }
}

/** Keeps apart two wikis that were given one secret. */
function audienceOf({ site }: Arrival): string {
  return `${site.manifest.site.origin ?? ""}${site.basePath}/`;
}
