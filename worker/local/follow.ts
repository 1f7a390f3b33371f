// What `serve --follow` adds to the gate: the webhook, and telling admins why the site is behind its repository.

import { html } from "../../src/base/html.js";
import { isRoute } from "../../src/format/routes.js";
import { identify } from "../auth/identify.js";
import type { RequestContext } from "../context.js";
import { gate } from "../gate.js";
import { readRequestPath } from "../request-path.js";
import { PLAIN_TEXT, respond } from "../respond.js";
import { isAdmin } from "../routes/admin.js";
import { notFound } from "../routes/refusal.js";
import { isPage } from "./is-page.js";
import { isSigned } from "./webhook.js";

/** Why the site is behind its remote: "" if it is not, and null unless the server follows one. */
let problems: string | null = null;
let wasPushed = false;

export function isFollowing(): boolean {
  return problems !== null;
}

export function setBehind(text: string): void {
  problems = text;
}

/** Whether a webhook has come since the last call. */
export function takePush(): boolean {
  const answer = wasPushed;
  wasPushed = false;
  return answer;
}

export async function followingGate(context: RequestContext, secret: string | undefined): Promise<Response> {
  const { request, url, site } = context;
  const key = url.pathname.includes("/-/") ? readRequestPath(url, site.basePath)?.key : undefined;
  if (isRoute(key, "-/webhook") && request.method === "POST" && secret) {
    if (!(await isSigned(request, secret))) return respond(context, 403, "The signature is wrong.\n", PLAIN_TEXT);
    wasPushed = true;
    return respond(context, 202, "Fetching.\n", PLAIN_TEXT);
  }
  if (isRoute(key, "-/status")) return sendStatus(context);
  const response = await gate(context);
  const needsNotice = problems && response.status === 200 && isPage(response) && (await isForAdmin(context));
  return needsNotice ? withNotice(context, response) : response;
}

async function sendStatus(unidentified: RequestContext): Promise<Response> {
  const context = await identify(unidentified);
  if (context instanceof Response) return context;
  if (!isAdmin(context)) return notFound(context);
  return problems
    ? respond(context, 503, `${problems}\n`, PLAIN_TEXT)
    : respond(context, 200, "up to date\n", PLAIN_TEXT);
}

async function isForAdmin(unidentified: RequestContext): Promise<boolean> {
  const context = await identify(unidentified);
  return !(context instanceof Response) && isAdmin(context);
}

function withNotice({ site }: RequestContext, page: Response): Response {
  const notice = html`
    <details class="behind" open>
      <summary>${site.say("site_behind")}</summary>
      <pre>${problems}</pre>
    </details>`;
  const response = new Response(page.body, page);
  for (const name of ["ETag", "Content-Length"]) response.headers.delete(name);
  return new HTMLRewriter()
    .on("main", { element: (main) => void main.before(notice.text, { html: true }) })
    .transform(response);
}
