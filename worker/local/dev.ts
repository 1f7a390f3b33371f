import TOOLBAR_SCRIPT from "gatefold:toolbar";
import { html } from "../../src/base/html.js";
import { isRoute, routeUrl } from "../../src/format/routes.js";
import { withCookies } from "../auth/cookie.js";
import { endSession, personOfSession, startSession } from "../auth/session.js";
import { comesFromThisSite, type RequestContext } from "../context.js";
import { readForm } from "../form.js";
import { gate } from "../gate.js";
import { readRequestPath } from "../request-path.js";
import { respond } from "../respond.js";
import { isPage } from "./is-page.js";

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "[::1]"];

let problems = "";
let version = 0;

/** Called after each rebuild, with its errors if it failed. */
export function setProblems(text: string): void {
  problems = text;
  if (text === "") version++;
}

/** The gate, plus a toolbar that reloads the page after a rebuild and views the wiki as any user. */
export async function devGate(context: RequestContext): Promise<Response> {
  const { request, url, site } = context;
  // Anyone who reaches this server can be any user, so a web page must not reach it by pointing its own name here.
  if (!LOOPBACK_NAMES.includes(url.hostname)) return respond(context, 403, "gatefold dev answers on localhost only.\n");
  const key = readRequestPath(url, site.basePath)?.key;
  if (isRoute(key, "-/dev/toolbar.js"))
    return respond(context, 200, TOOLBAR_SCRIPT, { "Content-Type": "text/javascript" });
  if (isRoute(key, "-/dev/status")) return sendStatus(context);
  if (isRoute(key, "-/dev/as") && request.method === "POST" && comesFromThisSite(context)) return viewAs(context);

  const response = await gate(context);
  if (!isPage(response)) return response;
  const script = html`<script type="module" src="${routeUrl(site.basePath, "-/dev/toolbar.js")}?version=${version}"></script>`;
  response.headers.delete("ETag");
  return new HTMLRewriter()
    .on("body", { element: (body) => void body.append(script.text, { html: true }) })
    .transform(response);
}

async function sendStatus(context: RequestContext): Promise<Response> {
  const users = context.site.users.map(({ name }) => name);
  const status = { version, problems, users, user: (await personOfSession(context))?.name ?? "" };
  return respond(context, 200, JSON.stringify(status), { "Content-Type": "application/json" });
}

async function viewAs(context: RequestContext): Promise<Response> {
  const user = context.site.user((await readForm(context.request))?.get("user") ?? "");
  const cookies = user ? await startSession(context, user, null) : [await endSession(context)];
  return withCookies(respond(context, 204, null), cookies);
}
