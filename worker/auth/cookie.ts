import { type HttpContext, isSecure } from "../context.js";

/** One of the wiki's cookies. Script can read none of them. */
export class Cookie {
  constructor(
    protected readonly purpose: string,
    /** Below the wiki's own path. */
    private readonly path = "",
  ) {}

  /** The cookie's value in a request, not yet verified. */
  read(context: HttpContext): string | undefined {
    const header = context.request.headers.get("Cookie");
    if (header === null) return undefined;
    const start = `${this.#name(context)}=`;
    for (let at = header.indexOf(start); at >= 0; at = header.indexOf(start, at + 1)) {
      // The name must not be the end of another name, or lie within another cookie's value.
      if (header.slice(header.lastIndexOf(";", at) + 1, at).trim() !== "") continue;
      const end = header.indexOf(";", at);
      return header.slice(at + start.length, end < 0 ? undefined : end).trim();
    }
    return undefined;
  }

  /** What follows this cookie's name and a dot, in the names of the request's cookies. Browsers send the oldest first. */
  suffixes(context: HttpContext): string[] {
    const start = `${this.#name(context)}.`;
    const pairs = (context.request.headers.get("Cookie") ?? "").split(";").map((pair) => pair.trim());
    return pairs.filter((pair) => pair.startsWith(start)).map((pair) => pair.slice(start.length).replace(/=.*/s, ""));
  }

  /** The value of a `Set-Cookie` header. */
  set(context: HttpContext, value: string, seconds: number): string {
    const attributes = `Path=${this.#fullPath(context)}; Max-Age=${seconds}; HttpOnly; SameSite=Lax`;
    return `${this.#name(context)}=${value}; ${attributes}${isSecure(context) ? "; Secure" : ""}`;
  }

  clear(context: HttpContext): string {
    return this.set(context, "", 0);
  }

  /** `__Host-` demands `Path=/`, and either prefix demands https. */
  #name(context: HttpContext): string {
    const prefix = !isSecure(context) ? "" : this.#fullPath(context) === "/" ? "__Host-" : "__Secure-";
    return `${prefix}gatefold-${this.purpose}`;
  }

  #fullPath({ site }: HttpContext): string {
    return site.basePath + this.path || "/";
  }
}

export function withCookies(response: Response, cookies: readonly string[]): Response {
  for (const cookie of cookies) response.headers.append("Set-Cookie", cookie);
  return response;
}
