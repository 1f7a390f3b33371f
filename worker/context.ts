import type { Env } from "./env.js";
import type { Site } from "./site.js";
import type { Viewer } from "./viewer.js";

/** What only the platform can say about a request. */
export type Client = {
  readonly address: string;
  /** The origin in the browser's address bar, as far as it can be known. */
  readonly origin: string;
};

/** A request, before it is known who sent it. */
export type RequestContext = {
  readonly request: Request;
  readonly url: URL;
  readonly env: Env;
  readonly site: Site;
  readonly client: Client;
};

export type VisitorContext = RequestContext & {
  readonly viewer: Viewer;
  /** The answer will be a file of a static site, where nobody signs in. */
  readonly exporting?: true;
};

export function isSecure({ site, client }: RequestContext): boolean {
  return client.origin.startsWith("https:") || site.manifest.site.origin?.startsWith("https:") === true;
}

export function isBrowser({ request }: RequestContext): boolean {
  return request.headers.get("Accept")?.includes("text/html") === true;
}

/** Browsers name the origin of every POST. A request that names none is a script's, and carries no ambient cookie. */
export function comesFromThisSite({ request, site, client }: RequestContext): boolean {
  const origin = request.headers.get("Origin");
  if (origin !== null) return origin === client.origin || origin === site.manifest.site.origin;
  return ["same-origin", "none"].includes(request.headers.get("Sec-Fetch-Site") ?? "none");
}
