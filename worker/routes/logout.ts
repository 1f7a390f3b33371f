import { escapeHtml } from "../../src/base/html.js";
import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { provenSubjects } from "../auth/person.js";
import { accessProviders, checkAssertion } from "../auth/providers/access.js";
import { SignInFailure } from "../auth/providers/failure.js";
import { endSession } from "../auth/session.js";
import { revoke, revokeAll } from "../auth/session-status.js";
import { linksCookie } from "../auth/tickets.js";
import type { Visit } from "../context.js";
import { readForm } from "../form.js";
import { redirect, sendView } from "../respond.js";
import { passwordHolder } from "./password.js";

/** A GET only asks: a link or an image must not be able to sign someone out. */
export async function showAccount(visit: Visit): Promise<Response> {
  const { site, viewer } = visit;
  if (!viewer.user) return redirect(visit, `${site.basePath}/`);
  const link = `<a class="button" href="${site.basePath}/-/password">${escapeHtml(site.say("change_password"))}</a>`;
  return sendView(visit, "logout", { content: { html: passwordHolder(visit) ? link : "" } });
}

export async function submitLogout(visit: Visit): Promise<Response> {
  const { site, viewer, env } = visit;
  const everywhere = (await readForm(visit.request))?.has("everywhere") === true;
  // Otherwise Access would sign them straight back in.
  const next = (await endAccessSession(visit)) ? "/cdn-cgi/access/logout" : `${site.basePath}/`;
  const cookies = [await endSession(visit), ...(linksCookie.read(visit) ? [linksCookie.clear(visit)] : [])];
  if (viewer.user) {
    if (everywhere) await revokeAll(env, provenSubjects(viewer.user));
    record(visit, viewer.user, { event: everywhere ? "sign-out-everywhere" : "sign-out" });
  }
  return withCookies(redirect(visit, next, 303), cookies);
}

async function endAccessSession(visit: Visit): Promise<boolean> {
  for (const provider of accessProviders(visit.site)) {
    const outcome = await checkAssertion(visit, provider);
    if (!outcome || outcome instanceof SignInFailure) continue;
    await revoke(visit, outcome.id, outcome.expires);
    return true;
  }
  return false;
}
