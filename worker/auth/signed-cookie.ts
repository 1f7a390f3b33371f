import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import type { RequestContext } from "../context.js";
import { Cookie } from "./cookie.js";
import { acceptedSecrets, keyFor, requireSecret } from "./keys.js";

/** A cookie that holds a signed JWT. */
export class SignedCookie<Claims extends JWTPayload> extends Cookie {
  /** Null unless the request holds this cookie, unchanged and unexpired. */
  async verify(context: RequestContext): Promise<(Claims & JWTPayload) | null> {
    const token = this.read(context);
    if (!token) return null;
    for (const secret of acceptedSecrets(context.env)) {
      const key = await keyFor(secret, this.purpose);
      try {
        return (await jwtVerify<Claims>(token, key, { algorithms: ["HS256"], audience: audienceOf(context) })).payload;
      } catch (error) {
        if (!(error instanceof errors.JOSEError)) throw error;
      }
    }
    return null;
  }

  /** The value of a `Set-Cookie` header. */
  async issue(context: RequestContext, claims: Claims, seconds: number): Promise<string> {
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: "HS256" })
      .setAudience(audienceOf(context))
      .setIssuedAt()
      .setExpirationTime(`${seconds}s`)
      .sign(await keyFor(requireSecret(context.env), this.purpose));
    return this.set(context, token, seconds);
  }
}

/** Keeps apart two wikis that were given one secret. */
function audienceOf({ site }: RequestContext): string {
  return `${site.settings.origin ?? ""}${site.basePath}/`;
}
