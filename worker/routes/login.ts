import type { Html } from "../../src/base/html.js";
import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { checkPassword, describeRefusal } from "../auth/password.js";
import { peopleOf } from "../auth/people.js";
import { knownDevice, startSession } from "../auth/session.js";
import { holdsEndedLink } from "../auth/tickets.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import { safeNext } from "../request-path.js";
import { type ExtraHeaders, redirect, sendMessage, sendView } from "../respond.js";
import { FORM_CHALLENGE } from "./refusal.js";

type LoginFields = {
  readonly next: string;
  readonly username?: string;
  readonly message?: string | Html;
  /** Providers are to ask which account to use. They do so by default for someone who is signed in already. */
  readonly choosesAccount?: boolean;
};

/** The query of a link to `/-/login/NAME`. */
export function providerQuery(next: string, choosesAccount: boolean): string {
  return `next=${encodeURIComponent(next)}${choosesAccount ? "&choose" : ""}`;
}

export function sendLogin(
  context: VisitorContext,
  { choosesAccount = context.viewer.user !== null, ...fields }: LoginFields,
  status: number,
  extra: ExtraHeaders = {},
): Promise<Response> {
  const slots = { ...fields, next_query: providerQuery(fields.next, choosesAccount) };
  return sendView(context, "login", slots, status, { "Cache-Control": "private, no-store", ...extra });
}

export function showLogin(context: VisitorContext): Promise<Response> {
  const { url, site } = context;
  const message = holdsEndedLink(context) ? site.say("link_ended") : "";
  return sendLogin(context, { next: safeNext(url.searchParams.get("next"), site.basePath), message }, 200);
}

export async function submitLogin(context: VisitorContext): Promise<Response> {
  const { site, url } = context;
  const form = await readForm(context.request);
  if (!form) return sendMessage(context, 400, "bad_form");
  const typed = form.get("username")?.trim() ?? "";
  const username = site.nameFor(typed);
  const next = safeNext(form.get("next") ?? url.searchParams.get("next"), site.basePath);

  const device = await knownDevice(context, username);
  // The session dates from before the check, so that a change of password in the meantime ends it.
  const at = Date.now();
  const outcome = await checkPassword(context, {
    way: "password",
    username,
    password: form.get("password") ?? "",
    device,
  });
  if (outcome.kind !== "right") {
    const [status, message, extra] = describeRefusal(site, outcome, FORM_CHALLENGE);
    return sendLogin(context, { next, username: typed, message }, status, extra);
  }
  record(context, peopleOf(site).listed(outcome.user, "password"), { event: "sign-in" });
  return withCookies(redirect(context, next, 303), await startSession(context, outcome.user, device, { at }));
}
