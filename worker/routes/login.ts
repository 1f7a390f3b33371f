import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { checkPassword, describeRefusal } from "../auth/password.js";
import { peopleOf } from "../auth/people.js";
import { knownDevice, startSession } from "../auth/session.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import { safeNext } from "../request-path.js";
import { type ExtraHeaders, redirect, sendMessage, sendView } from "../respond.js";
import { FORM_CHALLENGE } from "./refusal.js";

type LoginFields = { readonly next: string; readonly username?: string; readonly message?: string };

export function sendLogin(
  context: VisitorContext,
  fields: LoginFields,
  status: number,
  extra: ExtraHeaders = {},
): Promise<Response> {
  const slots = { ...fields, next_query: `next=${encodeURIComponent(fields.next)}` };
  return sendView(context, "login", slots, status, { "Cache-Control": "private, no-store", ...extra });
}

export function showLogin(context: VisitorContext): Promise<Response> {
  return sendLogin(context, { next: safeNext(context.url.searchParams.get("next"), context.site.basePath) }, 200);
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
  return withCookies(redirect(context, next, 303), await startSession(context, outcome.user, device, at));
}
