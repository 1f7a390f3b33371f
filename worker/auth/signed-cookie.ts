import type { JWTPayload } from "jose";
import type { RequestContext } from "../context.js";
import { Cookie } from "./cookie.js";
import { sign, type Use, verify } from "./signed.js";

/** A cookie that holds a signed JWT. */
export class SignedCookie<Claims extends JWTPayload> extends Cookie {
  /** Null unless the request holds this cookie, unchanged and unexpired. */
  async verify(context: RequestContext): Promise<(Claims & JWTPayload) | null> {
    const token = this.read(context);
    return token ? verify<Claims>(context.env, this.#use(context), token) : null;
  }

  /** The value of a `Set-Cookie` header. */
  async issue(context: RequestContext, claims: Claims, seconds: number): Promise<string> {
    const iat = Math.floor(Date.now() / 1000);
    const token = await sign(context.env, this.#use(context), { ...claims, iat, exp: iat + seconds });
    return this.set(context, token, seconds);
  }

  #use({ site }: RequestContext): Use {
    return { purpose: this.purpose, audience: `${site.settings.origin ?? ""}${site.basePath}/` };
  }
}
