import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { checkPassword, describeRefusal } from "../auth/password.js";
import { peopleOf } from "../auth/people.js";
import { knownDevice, startSession } from "../auth/session.js";
import type { Visit } from "../context.js";
import { readForm } from "../form.js";
import { safeNext } from "../request-path.js";
import { type Extra, redirect, sendMessage, sendView } from "../respond.js";
import { FORM_CHALLENGE } from "./refusal.js";

type Filled = { readonly next: string; readonly username?: string; readonly message?: string };

export function sendLogin(visit: Visit, filled: Filled, status: number, extra: Extra = {}): Promise<Response> {
  const slots = { ...filled, next_query: `next=${encodeURIComponent(filled.next)}` };
  return sendView(visit, "login", slots, status, { "Cache-Control": "private, no-store", ...extra });
}

export function showLogin(visit: Visit): Promise<Response> {
  return sendLogin(visit, { next: safeNext(visit.url.searchParams.get("next"), visit.site.basePath) }, 200);
}

export async function submitLogin(visit: Visit): Promise<Response> {
  const { site, url } = visit;
  const form = await readForm(visit.request);
  if (!form) return sendMessage(visit, 400, "bad_form");
  const username = form.get("username")?.trim() ?? "";
  const next = safeNext(form.get("next") ?? url.searchParams.get("next"), site.basePath);

  const device = await knownDevice(visit, username);
  // The session dates from before the check, so that a change of password in the meantime ends it.
  const at = Date.now();
  const outcome = await checkPassword(visit, {
    way: "password",
    username,
    password: form.get("password") ?? "",
    device,
  });
  if (outcome.kind !== "right") {
    const [status, message, extra] = describeRefusal(site, outcome, FORM_CHALLENGE);
    return sendLogin(visit, { next, username, message }, status, extra);
  }
  record(visit, peopleOf(site).listed(outcome.user, "password"), { event: "sign-in" });
  return withCookies(redirect(visit, next, 303), await startSession(visit, outcome.user, device, at));
}
