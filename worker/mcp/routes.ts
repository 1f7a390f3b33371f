// The routes that an assistant calls itself. None of them reads a cookie, so no web page can use a visitor's sign-in.
import { type RouteIn, wellKnownPaths } from "../../src/format/routes.js";
import { recordReading } from "../audit/access.js";
import { announceIfNew, record } from "../audit/record.js";
import { holderOfStoredToken } from "../auth/connections.js";
import { bearerToken, holderOfSharedToken } from "../auth/identify.js";
import { type RequestContext, withViewer } from "../context.js";
import { readSmallBody } from "../form.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { connectionIdIn } from "../objects/connection-store.js";
import type { OAuthRequest } from "../objects/oauth-server.js";
import type { RequestPath } from "../request-path.js";
import { type ExtraHeaders, respond } from "../respond.js";
import { oauthAddresses, originFor, SCOPE } from "./addresses.js";

const NEEDS_TOKEN = "Sign in by OAuth, or send a token from /-/account as `Authorization: Bearer TOKEN`.";
const NEEDS_HTTPS = "OAuth needs https. Serve the wiki there and set its url, or send a token from /-/account.";

/** Undefined leaves the request to the other routes. */
type Answer = Promise<Response> | undefined;

const ASSISTANT_ROUTES: Record<RouteIn<"assistant">, (context: RequestContext, path: RequestPath) => Answer> = {
  "-/mcp": serveMcp,
  "-/oauth/*": (context, { rest }) => {
    const endpoint = (["token", "register"] as const).find((name) => name === rest);
    return endpoint && serveOAuth(context, endpoint);
  },
};

const handlers = new Map(Object.entries(ASSISTANT_ROUTES));

/** For a wiki with `mcp: true`. `path` is null outside its sub-path. */
export function answerAssistant(context: RequestContext, path: RequestPath | null): Answer {
  const { url, site } = context;
  if (!url.pathname.startsWith("/.well-known/")) return path ? handlers.get(path.route)?.(context, path) : undefined;
  const { resource, issuer } = wellKnownPaths(site.basePath);
  if (url.pathname === issuer) return serveOAuth(context, "metadata");
  // Clients also try the address without the resource's path, which only a wiki at the top may claim.
  const isShort = site.basePath === "" && `${url.pathname}/-/mcp` === resource;
  return url.pathname === resource || isShort ? Promise.resolve(describeResource(context)) : undefined;
}

async function serveMcp(context: RequestContext): Promise<Response> {
  const { request, site } = context;
  announceIfNew(context);
  const addresses = oauthAddresses(context);
  // Without `url`, the wiki's origin is whatever the request says, so a page that has rebound its name to us would match.
  const origin = request.headers.get("Origin");
  if (origin !== null && (origin !== originFor(context) || !addresses)) {
    return refuse(context, 403, "access_denied", "Requests from web pages of other origins are not answered.");
  }

  const secret = bearerToken(context);
  const holder =
    secret &&
    (await (connectionIdIn(secret)
      ? holderOfStoredToken(context, addresses, secret)
      : holderOfSharedToken(context, secret)));
  if (!holder) {
    const challenge = [
      'Bearer realm="wiki"',
      ...(/^Bearer /i.test(request.headers.get("Authorization") ?? "") ? ['error="invalid_token"'] : []),
      ...(addresses ? [`resource_metadata="${addresses.resourceMetadata}"`, `scope="${SCOPE}"`] : []),
    ].join(", ");
    const advice = addresses ? NEEDS_TOKEN : NEEDS_HTTPS;
    return refuse(context, 401, "invalid_token", secret ? site.say("bad_token") : advice, {
      "WWW-Authenticate": challenge,
    });
  }

  const visitor = withViewer(context, site.viewer(holder.person));
  const { answerMcp } = await import("gatefold:mcp");
  const { status, body, headers } = await answerMcp(visitor, (key, isServed) =>
    recordReading(visitor, key, isServed, holder.token),
  );
  return respond(context, status, body, { ...Object.fromEntries(headers), "cache-control": "private, no-store" });
}

async function serveOAuth(context: RequestContext, endpoint: OAuthRequest["endpoint"]): Promise<Response> {
  const { request, env } = context;
  announceIfNew(context);
  const addresses = oauthAddresses(context);
  if (!addresses) return refuse(context, 400, "invalid_request", NEEDS_HTTPS);
  const body = await readSmallBody(request);
  if (!body) return refuse(context, 413, "invalid_request", "The request is too large.");

  const headers = [...request.headers].filter(([name]) => name === "authorization" || name === "content-type");
  const asked = { endpoint, method: request.method, headers, body: request.method === "POST" ? await body.text() : "" };
  const answer = await accountsOf(env).answerOAuth(addresses, asked);
  if (answer.revoked) {
    const { connection, reason } = answer.revoked;
    record(context, null, {
      event: "token-revoked",
      user: connection.user,
      token: connection.id,
      client: connection.label,
      reason,
    });
  }
  return respond(context, answer.status, answer.body || null, answer.headers);
}

/** RFC 9728 */
function describeResource(context: RequestContext): Response {
  const addresses = oauthAddresses(context);
  if (!addresses) return refuse(context, 400, "invalid_request", NEEDS_HTTPS);
  return sendJson(context, 200, {
    resource: addresses.resource,
    resource_name: context.site.settings.title,
    authorization_servers: [addresses.issuer],
    scopes_supported: [SCOPE],
    bearer_methods_supported: ["header"],
  });
}

function refuse(
  context: RequestContext,
  status: number,
  error: string,
  cause: string,
  extra: ExtraHeaders = {},
): Response {
  return sendJson(context, status, { error, error_description: cause }, extra);
}

function sendJson(context: RequestContext, status: number, value: object, extra: ExtraHeaders = {}): Response {
  return respond(context, status, JSON.stringify(value), { "Content-Type": "application/json", ...extra });
}
