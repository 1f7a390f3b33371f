import type { PathKey } from "../src/base/paths.js";
import { foldPath, normalisePath } from "../src/base/paths.js";
import { decodeOrKeep } from "../src/base/url.js";
import { routeUrl } from "../src/format/routes.js";
import type { HttpContext } from "./context.js";

export type RequestPath = {
  /** What everything is looked up by. Storage is only ever asked for the entry that this finds, never for a URL. */
  readonly key: PathKey;
  /** The path as it was spelt, decoded, to tell whether it is the canonical one. */
  readonly spelt: string;
  /** For `-/history/a/b`, the route is `-/history/*` and the rest is `a/b`. Any other key is its own route. */
  readonly route: string;
  readonly rest: PathKey;
};

/** The key of the wiki's top folder. */
export const TOP_KEY = foldPath("");

/** Most paths need no decoding or resolving, and are not under `/-/`. */
const PLAIN_PATH = /^\w[\w.-]*(\/\w[\w.-]*)*$/;

/** Null if the URL is outside the wiki. */
export function readRequestPath({ pathname }: URL, basePath: string): RequestPath | null {
  if (pathname !== basePath && !pathname.startsWith(`${basePath}/`)) return null;
  const raw = pathname.slice(basePath.length + 1);
  if (PLAIN_PATH.test(raw)) {
    const key = asKey(raw.toLowerCase());
    return { key, route: key, rest: TOP_KEY, spelt: raw };
  }
  const decoded = decodeOrKeep(raw);
  const path = normalisePath(decoded.replaceAll("\\", "/"));
  if (path === null) return null;
  const key = foldPath(path);
  const [, prefix, rest = ""] = /^(-\/[^/]+)\/(.*)$/s.exec(key) ?? [];
  // An encoded slash is never canonical: it would shift the page's relative links.
  return { key, route: prefix ? `${prefix}/*` : key, rest: asKey(rest), spelt: /%2f/i.test(raw) ? raw : decoded };
}

/** For text that is folded already, such as a part of a key. */
export function asKey(folded: string): PathKey {
  return folded as PathKey;
}

/** A page's Markdown is served at its address plus `.md`. */
export function withoutMd(key: PathKey): PathKey {
  return asKey(key.replace(/\.md$/, ""));
}

/** Where to go after signing in: a path on this wiki, in ASCII, or else its home. */
export function safeNext(next: string | null, basePath: string): string {
  const home = `${basePath}/`;
  const base = "http://wiki.invalid";
  if (!next?.startsWith("/") || !URL.canParse(next, base)) return home;
  const url = new URL(next, base);
  const key = readRequestPath(url, basePath)?.key;
  const leaves = url.origin !== base || url.pathname.startsWith("//") || key === undefined;
  // A query at `/-/password` is a link that works once, such as an invitation.
  const isSpent = key === "-/password" && url.search !== "";
  return leaves || isSpent || /^-\/(login|logout|forgot|callback|share)(\/|$)/.test(key)
    ? home
    : url.pathname + url.search + url.hash;
}

/** The sign-in form, which then leads back to this request's address. */
export function signInUrl({ site: { basePath }, url }: HttpContext): string {
  return `${routeUrl(basePath, "-/login")}?next=${encodeURIComponent(safeNext(url.pathname + url.search, basePath))}`;
}
