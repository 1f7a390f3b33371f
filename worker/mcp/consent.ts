// `/-/authorize`, where a person lets an assistant read as them.

import { html } from "../../src/base/html.js";
import { routeUrl } from "../../src/format/routes.js";
import { connect } from "../auth/connections.js";
import { Cookie, withCookies } from "../auth/cookie.js";
import { MAX_NEXT_LENGTH } from "../auth/providers/flow-cookies.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import type { Routes } from "../handler.js";
import { accountsOf } from "../objects/accounts-stub.js";
import type { ConsentRequest } from "../objects/oauth-server.js";
import { signInUrl } from "../request-path.js";
import { redirect, sendMessage, sendView } from "../respond.js";
import { ASSISTANT_MS, isLoopback, type OAuthAddresses, oauthAddresses } from "./addresses.js";

const WAITING_SECONDS = 15 * 60;
const RESUME = "?resume";

/** Holds a query that is too long to be carried through a provider's sign-in. */
const waitingCookie = new Cookie("consent", routeUrl("", "-/authorize"));

type ValidRequest = Extract<ConsentRequest, { asked: object }> & { readonly addresses: OAuthAddresses };

export const CONSENT_ROUTES: Routes<"consent"> = { "-/authorize": { GET: showConsent, POST: submitConsent } };

async function showConsent(context: VisitorContext): Promise<Response> {
  const { site, url, viewer } = context;
  const waiting = url.search === RESUME && waitingCookie.read(context);
  if (waiting) {
    const resumed = `${routeUrl(site.basePath, "-/authorize")}?${new URLSearchParams(waiting)}`;
    return withCookies(redirect(context, resumed), [waitingCookie.clear(context)]);
  }
  const request = await readRequest(context);
  if (request instanceof Response) return request;

  const destination = new URL(request.asked.redirectUri);
  const content = html`
    <p>${site.say("consent_asks")}</p>
    <dl>
      <dt>${site.say("consent_name")}</dt>
      <dd><bdi>${request.clientName || site.say("no_name")}</bdi></dd>
      <dt>${site.say("consent_destination")}</dt>
      <dd><strong dir="ltr">${destination.origin}</strong></dd>
      <dt>${site.say("consent_reads_as")}</dt>
      <dd><bdi>${viewer.user?.displayName}</bdi></dd>
    </dl>
    <p>${site.say(isLoopback(destination) ? "consent_local" : "consent_check")}</p>
    <p class="muted">${site.say("consent_revoke")}</p>`;
  const response = await sendView(context, "consent", { content }, 200, { "Cache-Control": "private, no-store" });
  // Browsers apply `form-action` to every redirect that follows the form, and the client's may lead anywhere.
  const policy = response.headers.get("Content-Security-Policy") ?? "";
  response.headers.set("Content-Security-Policy", policy.replace("form-action 'self'; ", ""));
  return response;
}

async function submitConsent(context: VisitorContext): Promise<Response> {
  const form = await readForm(context.request);
  if (!form) return sendMessage(context, 400, "bad_form");
  const request = await readRequest(context);
  if (request instanceof Response) return request;
  const { addresses, asked, clientName, refusalUrl } = request;
  if (form.get("decision") !== "allow") return redirect(context, refusalUrl, 303);

  const place = new URL(asked.redirectUri).origin;
  const made = await connect(context, {
    kind: "assistant",
    label: clientName,
    place,
    expires: Date.now() + ASSISTANT_MS,
  });
  if (typeof made === "string") return sendMessage(context, 403, made);
  return redirect(context, await accountsOf(context.env).issueCode(addresses, asked, made.connection), 303);
}

/** A response instead, if the request is faulty or the visitor cannot consent to it. */
async function readRequest(context: VisitorContext): Promise<ValidRequest | Response> {
  const { env, url, viewer } = context;
  const addresses = oauthAddresses(context);
  if (!addresses) return sendProblem(context, "OAuth needs https");
  const request: ConsentRequest = await accountsOf(env).readConsentRequest(addresses, url.search);
  if ("problem" in request) return sendProblem(context, request.problem, request.refusalUrl);
  if (!viewer.user) return signInFirst(context);
  return isInPerson(viewer.user) ? { ...request, addresses } : sendMessage(context, 403, "cannot_connect");
}

function signInFirst(context: VisitorContext): Response {
  const { url } = context;
  if (url.pathname.length + url.search.length <= MAX_NEXT_LENGTH) return redirect(context, signInUrl(context), 303);
  const cookie = waitingCookie.set(context, url.searchParams.toString(), WAITING_SECONDS);
  return withCookies(redirect(context, signInUrl({ ...context, url: new URL(RESUME, url) }), 303), [cookie]);
}

/** Anyone can register any address, so the visitor is not sent there unless they choose to go. */
function sendProblem(context: VisitorContext, problem: string, refusalUrl?: string): Promise<Response> {
  const { say } = context.site;
  const back = refusalUrl && say("consent_back", { host: new URL(refusalUrl).host });
  const content = html`${back && html`<a class="button" href="${refusalUrl}">${back}</a>`}`;
  return sendView(
    context,
    "message",
    { title: say("bad_consent_title"), message: say("bad_consent", { problem }), content },
    400,
  );
}
