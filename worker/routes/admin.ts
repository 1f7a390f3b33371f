import { exportTrail } from "../audit/export.js";
import { revokeAll } from "../auth/session-status.js";
import type { VisitorContext } from "../context.js";
import type { Env } from "../env.js";
import { readForm } from "../form.js";
import { respond, sendMessage } from "../respond.js";
import { notFound } from "./refusal.js";

export function isAdmin({ site, viewer }: VisitorContext): boolean {
  return viewer.user !== null && viewer.passes(site.manifest.auth.admins);
}

/** `/-/audit` */
export async function sendTrail(context: VisitorContext): Promise<Response> {
  if (!isAdmin(context)) return notFound(context);
  const { status, body, headers } = await exportTrail(context.env, context.url.searchParams);
  return respond(context, status, body, headers);
}

/** `/-/signout-user` */
export async function submitSignOutUser(context: VisitorContext): Promise<Response> {
  if (!isAdmin(context)) return notFound(context);
  const isDone = await signOutUser(context.env, context.request, context.viewer.user?.id);
  return isDone ? respond(context, 204, null) : sendMessage(context, 400, "bad_form");
}

/** For the form that `gatefold user signout` sends. False if it is not one. */
export async function signOutUser(env: Env, request: Request, by?: string): Promise<boolean> {
  const form = await readForm(request);
  const [user, subjects = []] = [form?.get("user"), form?.getAll("subject")];
  if (!user || subjects.length === 0) return false;
  await revokeAll(env, subjects, { event: "sign-out-everywhere", user, by });
  return true;
}
