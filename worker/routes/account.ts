import { type Html, html } from "../../src/base/html.js";
import { DAY_MS } from "../../src/base/time.js";
import { routeUrl } from "../../src/format/routes.js";
import { connect, connectionsOf, disconnect } from "../auth/connections.js";
import { plainName } from "../auth/plain-name.js";
import { sessionInCookie } from "../auth/session.js";
import type { SignedInUser } from "../auth/signed-in-user.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import { accountDetailsHtml, TOKEN_DAYS } from "../html/account.js";
import type { Connection } from "../objects/connection-store.js";
import { signInUrl } from "../request-path.js";
import { redirect, sendMessage, sendView } from "../respond.js";
import { userWithPassword } from "./password.js";

/** After a double click the browser shows only the second answer, so nobody has seen the first token. */
const DOUBLE_CLICK_MS = 1000;

export function showAccount(context: VisitorContext): Response | Promise<Response> {
  const person = context.viewer.user;
  return person ? sendAccount(context, person) : redirect(context, signInUrl(context));
}

/** A GET only asks: a link or an image must not be able to sign someone out. */
export function showLogout(context: VisitorContext): Response | Promise<Response> {
  if (!context.viewer.user) return redirect(context, `${context.site.basePath}/`);
  return sendView(context, "logout", { content: passwordLinkHtml(context) });
}

/** Ends the connection that `revoke` names, or makes a token with a `name` that lasts some `days`. */
export async function submitAccount(context: VisitorContext): Promise<Response> {
  const { site, viewer } = context;
  const form = await readForm(context.request);
  if (!form) return sendMessage(context, 400, "bad_form");
  if (!viewer.user) return redirect(context, signInUrl(context), 303);
  if (!isInPerson(viewer.user)) return sendMessage(context, 403, "cannot_connect");

  if (form.has("revoke")) {
    const connection = (await connectionsOf(context, viewer.user)).find(({ id }) => id === form.get("revoke"));
    if (connection) await disconnect(context, connection);
    return redirect(context, routeUrl(site.basePath, "-/account"), 303);
  }
  const days = Number(form.get("days") ?? TOKEN_DAYS.usual);
  if (!site.manifest.auth.mcp || !TOKEN_DAYS.offered.includes(days)) return sendMessage(context, 400, "bad_form");
  const label = plainName(form.get("name"));
  const earlier = await tokenOfSameForm(context, viewer.user, label, form.get("after"));
  if (earlier && Date.now() - earlier.created > DOUBLE_CLICK_MS) return sendMessage(context, 409, "token_repeated");
  if (earlier) await disconnect(context, earlier);
  const made = await connect(context, { kind: "token", label, place: "", expires: Date.now() + days * DAY_MS });
  return typeof made === "string" ? sendMessage(context, 403, made) : sendAccount(context, viewer.user, made.secret);
}

/** A reload sends the form again. Its `after` is when the newest token that its page listed was made. */
async function tokenOfSameForm(
  context: VisitorContext,
  person: SignedInUser,
  label: string,
  after: string | null,
): Promise<Connection | undefined> {
  if (after === null) return undefined;
  const connections = await connectionsOf(context, person);
  return connections.find((each) => each.kind === "token" && each.label === label && each.created > Number(after));
}

async function sendAccount(
  context: VisitorContext,
  person: SignedInUser,
  newToken: string | null = null,
): Promise<Response> {
  const { site, visible } = context;
  const { mcp } = site.manifest.auth;
  const details = accountDetailsHtml(context, {
    groups: await visible.ownGroups(),
    connections: isInPerson(person) ? await connectionsOf(context, person) : [],
    currentSession: (await sessionInCookie(context))?.jti,
    offersTokens: mcp && isInPerson(person),
    newToken,
  });
  const noStore = { "Cache-Control": "private, no-store" };
  const password = passwordLinkHtml(context);
  // A wiki's own template may lack the slot, and people must still be able to revoke their assistants.
  const hasSlot = (await visible.view("logout")).some((each) => "name" in each && each.name === "account_details");
  if (hasSlot || !mcp)
    return sendView(context, "logout", { content: password, account_details: details }, 200, noStore);
  const signOut = html`<a class="button" href="${routeUrl(site.basePath, "-/logout")}">${site.say("sign_out")}</a>`;
  const content = html`<p>${password} ${signOut}</p>${details}`;
  return sendView(context, "list", { title: site.say("account"), content }, 200, noStore);
}

function passwordLinkHtml(context: VisitorContext): Html {
  const { basePath, say } = context.site;
  if (!userWithPassword(context)) return html``;
  return html`<a class="button" href="${routeUrl(basePath, "-/password")}">${say("change_password")}</a>`;
}
