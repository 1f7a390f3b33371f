// What is known of a request at each stage, and how much of that a route is given.

import type { Right } from "../src/acl/rights.js";
import type { Html } from "../src/base/html.js";
import type { Env } from "./env.js";
import type { Site } from "./site.js";
import type { Viewer } from "./viewer.js";
import { VisibleWiki } from "./visible/wiki.js";

/** What only the platform can say about a request. */
export type Client = {
  readonly address: string;
  /** The origin in the browser's address bar, as far as it can be known. */
  readonly origin: string;
  /** Under `dev` the wiki is at that origin, whatever its `url` says. */
  readonly isPreview?: boolean;
};

/** Enough to write a response. */
export type HttpContext = {
  readonly request: Request;
  readonly url: URL;
  readonly client: Client;
  readonly site: Pick<Site, "settings" | "basePath" | "say">;
};

/** What a route is given. Nothing in it leads to anything that the visitor may not read. */
export type RouteContext = HttpContext & {
  readonly viewer: Pick<Viewer, "id" | "user" | "shares">;
  readonly visible: VisibleWiki;
  /** What the editor can do on this server, for anyone. */
  readonly editor: { readonly saves: boolean; readonly hasHistory: boolean; readonly alsoToDelete?: readonly Right[] };
  /** What the visitor's last form did, for the page to say. */
  readonly outcome?: Html;
  /** How many requests for access the visitor could answer. Absent if none. */
  readonly waitingRequests?: number;
  /** The response will be a file of a static site, where nobody signs in. */
  readonly exporting?: true;
};

/** A request as it reaches the gate, before it is known who sent it. */
export type RequestContext = HttpContext & { readonly env: Env; readonly site: Site };

/** What the gate holds once it knows the visitor. Only the routes for accounts and for the editor are given all of it. */
export type VisitorContext = RequestContext & RouteContext & { readonly viewer: Viewer };

export function withViewer(context: RequestContext, viewer: Viewer): VisitorContext {
  const { request, url, client, env, site } = context;
  const { editing, revision } = site.manifest;
  // `serve` edits the repository on its own disk. On Cloudflare the editor needs a git host.
  const editor = {
    saves: Boolean(env.LOCAL_EDITOR ? editing : editing?.remote),
    hasHistory: Boolean(env.LOCAL_EDITOR ? revision : editing?.remote),
    alsoToDelete: editing?.alsoToDelete,
  };
  return { request, url, client, env, site, viewer, editor, visible: new VisibleWiki(context, viewer) };
}

export function isSecure({ site, client }: HttpContext): boolean {
  return client.origin.startsWith("https:") || site.settings.origin?.startsWith("https:") === true;
}

export function isBrowser({ request }: HttpContext): boolean {
  return request.headers.get("Accept")?.includes("text/html") === true;
}

/** Browsers name the origin of every POST. A request that names none is a script's, and carries no ambient cookie. */
export function comesFromThisSite({ request, site, client }: HttpContext): boolean {
  const origin = request.headers.get("Origin");
  if (origin !== null) return origin === client.origin || origin === site.settings.origin;
  return ["same-origin", "none"].includes(request.headers.get("Sec-Fetch-Site") ?? "none");
}
