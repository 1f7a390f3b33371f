import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";
import { type Arrival, isSecure } from "../visit.js";
import { keyFor } from "./keys.js";

/** A cookie that holds a signed JWT. */
export class SignedCookie {
  constructor(
    private readonly purpose: string,
    /** Below the wiki's own path. */
    private readonly path: string,
    private readonly lifetimeSeconds: number,
  ) {}

  /** The cookie's value in a request, not yet verified. */
  read(arrival: Arrival): string | undefined {
    const start = `${this.#name(arrival)}=`;
    const cookies = arrival.request.headers.get("Cookie")?.split(";") ?? [];
    return cookies
      .map((cookie) => cookie.trim())
      .find((cookie) => cookie.startsWith(start))
      ?.slice(start.length);
  }

  async verify(arrival: Arrival, token: string): Promise<JWTPayload | null> {
    const key = await keyFor(arrival.env, this.purpose);
    try {
      return (await jwtVerify(token, key, { algorithms: ["HS256"], audience: audienceOf(arrival) })).payload;
    } catch (error) {
      if (error instanceof errors.JOSEError) return null;
      throw error;
    }
  }

  /** The value of a `Set-Cookie` header. */
  async issue(arrival: Arrival, claims: JWTPayload): Promise<string> {
    const token = await new SignJWT(claims)
      .setProtectedHeader({ alg: "HS256" })
      .setAudience(audienceOf(arrival))
      .setIssuedAt()
      .setExpirationTime(`${this.lifetimeSeconds}s`)
      .sign(await keyFor(arrival.env, this.purpose));
    return this.#header(arrival, token, this.lifetimeSeconds);
  }

  clear(arrival: Arrival): string {
    return this.#header(arrival, "", 0);
  }

  #header(arrival: Arrival, value: string, seconds: number): string {
    const attributes = `Path=${this.#fullPath(arrival)}; Max-Age=${seconds}; HttpOnly; SameSite=Lax`;
    return `${this.#name(arrival)}=${value}; ${attributes}${isSecure(arrival) ? "; Secure" : ""}`;
  }

  /** `__Host-` demands `Path=/`, and either prefix demands https. */
  #name(arrival: Arrival): string {
    const prefix = !isSecure(arrival) ? "" : this.#fullPath(arrival) === "/" ? "__Host-" : "__Secure-";
    return `${prefix}gatefold-${this.purpose}`;
  }

  #fullPath({ site }: Arrival): string {
    return site.basePath + this.path || "/";
  }
}

/** Keeps apart two wikis that were given one secret. */
function audienceOf({ site }: Arrival): string {
  return `${site.manifest.site.origin ?? ""}${site.basePath}/`;
}
