import { base64url } from "jose";
import { framePolicy } from "../src/format/frame-policy.js";
import type { ViewName } from "../src/format/manifest.js";
import type { MessageKey } from "../src/format/strings.js";
import { compose, type Slots } from "./compose.js";
import { type HttpContext, isSecure, type RouteContext } from "./context.js";

const PAGE_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' https: data:",
  "media-src 'self' https:",
  "font-src 'self'",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** Every response starts from these. */
export const COMMON_HEADERS: Readonly<Record<string, string>> = {
  "Cache-Control": "private, no-store",
  Vary: "Cookie, Authorization, Accept",
  "Content-Security-Policy": PAGE_POLICY,
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
  // Not `no-referrer`, under which browsers send `Origin: null` with our own forms.
  "Referrer-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
};

/** A browser may store the response, but must ask again, so that the rules are checked each time. */
export const REVALIDATE = "private, no-cache";

export type ExtraHeaders = Readonly<Record<string, string>>;

export const PLAIN_TEXT: ExtraHeaders = { "Content-Type": "text/plain; charset=utf-8" };

const commonHeaders = new Headers(COMMON_HEADERS);

function headersFor(context: HttpContext, extra: ExtraHeaders): Headers {
  // A copy is made without checking each header again, which would be much of the work of a page view.
  const headers = new Headers(commonHeaders);
  const { embeds } = context.site.settings;
  if (embeds) headers.set("Content-Security-Policy", `${PAGE_POLICY}; ${framePolicy(embeds)}`);
  for (const [name, value] of Object.entries(extra)) headers.set(name, value);
  if (isSecure(context)) headers.set("Strict-Transport-Security", "max-age=31536000");
  return headers;
}

export function respond(
  context: HttpContext,
  status: number,
  body: BodyInit | null,
  extra: ExtraHeaders = {},
): Response {
  return new Response(context.request.method === "HEAD" ? null : body, { status, headers: headersFor(context, extra) });
}

export function redirect(context: HttpContext, location: string, status: 302 | 303 = 302): Response {
  return respond(context, status, null, { Location: location });
}

export function isUnchanged({ request }: HttpContext, etag: string): boolean {
  const known = request.headers.get("If-None-Match")?.split(",") ?? [];
  return known.some((tag) => ["*", etag].includes(tag.trim().replace(/^W\//, "")));
}

/** A finished 200, which can be given again to the same visitor. */
export type FinishedResponse = { readonly body: Uint8Array; readonly etag: string; readonly headers: Headers };

export async function finish(
  context: HttpContext,
  type: string,
  body: Uint8Array,
  extra: ExtraHeaders = {},
): Promise<FinishedResponse> {
  // Made from the visitor's own bytes, so that it cannot change with something that they may not see.
  const etag = `"${base64url.encode(new Uint8Array(await crypto.subtle.digest("SHA-256", body), 0, 16))}"`;
  const headers = headersFor(context, {
    ETag: etag,
    "Cache-Control": REVALIDATE,
    ...contentHeaders(type, body),
    ...extra,
  });
  return { body, etag, headers };
}

export function sendFinished(context: HttpContext, { body, etag, headers }: FinishedResponse): Response {
  if (isUnchanged(context, etag)) return respond(context, 304, null, { ETag: etag, "Cache-Control": REVALIDATE });
  return new Response(context.request.method === "HEAD" ? null : body, { headers });
}

export async function sendText(
  context: HttpContext,
  type: string,
  text: string | Uint8Array,
  extra: ExtraHeaders = {},
): Promise<Response> {
  return sendFinished(
    context,
    await finish(context, type, typeof text === "string" ? new TextEncoder().encode(text) : text, extra),
  );
}

function contentHeaders(type: string, { length }: Uint8Array): ExtraHeaders {
  return { "Content-Type": `${type}; charset=utf-8`, "Content-Length": String(length) };
}

export async function sendView(
  context: RouteContext,
  view: ViewName,
  slots: Slots,
  status = 200,
  extra: ExtraHeaders = {},
): Promise<Response> {
  const body = await compose(context, await context.visible.view(view), slots);
  if (status !== 200) return respond(context, status, body, { ...contentHeaders("text/html", body), ...extra });
  return sendText(context, "text/html", body, extra);
}

/** A page that says one thing. `key` names its title and text among the interface's strings. */
export function sendMessage(
  context: RouteContext,
  status: number,
  key: MessageKey,
  extra: ExtraHeaders = {},
): Promise<Response> {
  const slots = { title: context.site.say(`${key}_title`), message: context.site.say(key) };
  return sendView(context, "message", slots, status, extra);
}
