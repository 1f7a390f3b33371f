import { recordAccess } from "./audit/access.js";
import { identify } from "./auth/identify.js";
import { requireSecret } from "./auth/keys.js";
import { comesFromThisSite, type RequestContext } from "./context.js";
import { showingOutcome } from "./edit/outcome.js";
import { EDIT_ROUTES } from "./edit/routes.js";
import { reportFault } from "./fault.js";
import type { Routes } from "./handler.js";
import { CONSENT_ROUTES } from "./mcp/consent.js";
import { answerAssistant } from "./mcp/routes.js";
import { readRequestPath } from "./request-path.js";
import { withWaitingCount } from "./requests/waiting-count.js";
import { COMMON_HEADERS, PLAIN_TEXT, respond, sendMessage } from "./respond.js";
import { sendAccess } from "./routes/access.js";
import { ACCOUNT_ROUTES } from "./routes/account-routes.js";
import { sendThemeFile } from "./routes/file.js";
import { sendLinkSuggestions } from "./routes/link-suggestions.js";
import { serveReading } from "./routes/reading.js";
import { notFound } from "./routes/refusal.js";
import { themeFileAt } from "./visible/file.js";

const LIVE_ROUTES: Routes<"live"> = {
  "-/access/*": { GET: sendAccess },
  "-/links": { GET: sendLinkSuggestions },
  "-/health": { GET: (context) => respond(context, 200, "ok\n", PLAIN_TEXT) },
};

const ROUTES = new Map(Object.entries({ ...LIVE_ROUTES, ...ACCOUNT_ROUTES, ...EDIT_ROUTES }));
const ROUTES_WITH_MCP = new Map([...ROUTES, ...Object.entries(CONSENT_ROUTES)]);

/** Runs `work`, and refuses the request if anything at all goes wrong in it. */
export async function refuseOnFault(work: () => Promise<Response>): Promise<Response> {
  try {
    return await work();
  } catch (error) {
    const headers = { ...COMMON_HEADERS, ...PLAIN_TEXT, "Retry-After": "5" };
    return new Response(reportFault(error), { status: 503, headers });
  }
}

/** Every request comes through here, before any asset. */
export async function gate(context: RequestContext): Promise<Response> {
  const { request, url, site, env } = context;
  requireSecret(env);
  const reads = request.method === "GET" || request.method === "HEAD";
  const path = readRequestPath(url, site.basePath);
  const themeFile = reads && path && themeFileAt(context, path.key);
  if (themeFile) return sendThemeFile(context, themeFile);
  const { mcp } = site.manifest.auth;
  const forAssistant = mcp && answerAssistant(context, path);
  if (forAssistant) return forAssistant;

  const identified = await identify(context);
  if (identified instanceof Response) return identified;
  if (!path) return notFound(identified);
  const route = (mcp ? ROUTES_WITH_MCP : ROUTES).get(path.route) ?? { GET: serveReading };
  if (reads) {
    const response = await showingOutcome(await withWaitingCount(identified), (context) => route.GET(context, path));
    recordAccess(identified, path, response);
    return response;
  }
  if (request.method !== "POST" || !route.POST) {
    return sendMessage(identified, 405, "bad_method", { Allow: route.POST ? "GET, HEAD, POST" : "GET, HEAD" });
  }
  return comesFromThisSite(identified) ? route.POST(identified, path) : sendMessage(identified, 403, "bad_origin");
}
