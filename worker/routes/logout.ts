import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { ACCESS_LOGOUT, accessProviders, checkAssertion } from "../auth/providers/cloudflare-access.js";
import { SignInFailure } from "../auth/providers/failure.js";
import { endSession } from "../auth/session.js";
import { revoke, revokeAll } from "../auth/session-status.js";
import { provenSubjects } from "../auth/signed-in-user.js";
import { linksCookie } from "../auth/tickets.js";
import type { VisitorContext } from "../context.js";
import { readForm } from "../form.js";
import { redirect } from "../respond.js";

export async function submitLogout(context: VisitorContext): Promise<Response> {
  const { site, viewer, env } = context;
  const everywhere = (await readForm(context.request))?.has("everywhere") === true;
  // Otherwise Access would sign them straight back in.
  const next = (await endAccessSession(context)) ? ACCESS_LOGOUT : `${site.basePath}/`;
  const cookies = [await endSession(context), ...(linksCookie.read(context) ? [linksCookie.clear(context)] : [])];
  if (viewer.user) {
    if (everywhere) await revokeAll(env, provenSubjects(viewer.user));
    record(context, viewer.user, { event: everywhere ? "sign-out-everywhere" : "sign-out" });
  }
  return withCookies(redirect(context, next, 303), cookies);
}

async function endAccessSession(context: VisitorContext): Promise<boolean> {
  for (const provider of accessProviders(context.site)) {
    const outcome = await checkAssertion(context, provider);
    if (!outcome || outcome instanceof SignInFailure) continue;
    await revoke(context, outcome.id, outcome.expires);
    return true;
  }
  return false;
}
