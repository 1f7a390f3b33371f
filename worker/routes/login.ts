import { checkPassword } from "../auth/password.js";
import { endSession, knownDevice, startSession } from "../auth/session.js";
import { readForm } from "../form.js";
import { safeNext } from "../request-path.js";
import { type Extra, redirect, sendMessage, sendView } from "../respond.js";
import type { Visit } from "../visit.js";
import { FORM_CHALLENGE } from "./refusal.js";

export function showLogin(visit: Visit): Promise<Response> {
  const next = safeNext(visit.url.searchParams.get("next"), visit.site.basePath);
  return sendView(visit, "login", { next }, 200, { "Cache-Control": "private, no-store" });
}

export async function submitLogin(visit: Visit): Promise<Response> {
  const { site, url } = visit;
  const form = await readForm(visit.request);
  if (!form) return sendMessage(visit, 400, "bad_form");
  const username = form.get("username")?.trim() ?? "";
  const next = safeNext(form.get("next") ?? url.searchParams.get("next"), site.basePath);
  const again = (status: number, message: string, extra: Extra): Promise<Response> =>
    sendView(visit, "login", { next, username, message }, status, extra);

  const device = await knownDevice(visit, username);
  const outcome = await checkPassword(visit, username, form.get("password") ?? "", device);
  if (outcome.kind === "wrong") return again(401, site.say("wrong_password"), FORM_CHALLENGE);
  if (outcome.kind === "throttled") {
    const minutes = String(Math.ceil(outcome.seconds / 60));
    return again(429, site.say("throttled", { minutes }), { "Retry-After": String(outcome.seconds) });
  }
  return withCookies(redirect(visit, next, 303), await startSession(visit, outcome.user, device));
}

/** A GET only asks: a link or an image must not be able to sign someone out. */
export async function showLogout(visit: Visit): Promise<Response> {
  return visit.viewer.user ? sendView(visit, "logout", {}) : redirect(visit, `${visit.site.basePath}/`);
}

export async function submitLogout(visit: Visit): Promise<Response> {
  return withCookies(redirect(visit, `${visit.site.basePath}/`, 303), [await endSession(visit)]);
}

export function withCookies(response: Response, cookies: readonly string[]): Response {
  for (const cookie of cookies) response.headers.append("Set-Cookie", cookie);
  return response;
}
