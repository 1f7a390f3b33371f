import { DAY_MS } from "../../src/base/time.js";
import { routeUrl, wellKnownPaths } from "../../src/format/routes.js";
import type { HttpContext } from "../context.js";

/** The only scope. */
export const SCOPE = "read";

/** How long a consent lasts, unless it rests on a provider's session. */
export const ASSISTANT_MS = 90 * DAY_MS;

export type OAuthAddresses = Readonly<
  Record<"issuer" | "resource" | "resourceMetadata" | "metadata" | "authorize" | "token" | "register", string>
>;

/** The origin that assistants are told of. */
export function originFor({ site, client }: HttpContext): string {
  return (!client.isPreview && site.settings.origin) || client.origin;
}

export function mcpUrl(context: HttpContext): string {
  return originFor(context) + routeUrl(context.site.basePath, "-/mcp");
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** Null for a wiki on plain http, which OAuth allows only on loopback. */
export function oauthAddresses(context: HttpContext): OAuthAddresses | null {
  const { basePath } = context.site;
  const origin = originFor(context);
  if (!origin.startsWith("https:") && !isLoopback(new URL(origin))) return null;
  const wellKnown = wellKnownPaths(basePath);
  return {
    issuer: origin + basePath,
    resource: mcpUrl(context),
    resourceMetadata: origin + wellKnown.resource,
    metadata: origin + wellKnown.issuer,
    authorize: origin + routeUrl(basePath, "-/authorize"),
    token: origin + routeUrl(basePath, "-/oauth/*", "token"),
    register: origin + routeUrl(basePath, "-/oauth/*", "register"),
  };
}
