import { exportTrail } from "../audit/export.js";
import { revokeAll } from "../auth/session-status.js";
import type { Visit } from "../context.js";
import type { Env } from "../env.js";
import { readForm } from "../form.js";
import { respond, sendMessage } from "../respond.js";
import { notFound } from "./refusal.js";

export function isAdmin({ site, viewer }: Visit): boolean {
  return viewer.user !== null && viewer.passes(site.manifest.auth.admins);
}

/** `/-/audit` */
export async function sendTrail(visit: Visit): Promise<Response> {
  if (!isAdmin(visit)) return notFound(visit);
  const { status, body, headers } = await exportTrail(visit.env, visit.url.searchParams);
  return respond(visit, status, body, headers);
}

/** `/-/signout-user` */
export async function submitSignOutUser(visit: Visit): Promise<Response> {
  if (!isAdmin(visit)) return notFound(visit);
  const isDone = await signOutUser(visit.env, visit.request, visit.viewer.user?.id);
  return isDone ? respond(visit, 204, null) : sendMessage(visit, 400, "bad_form");
}

/** For the form that `gatefold user signout` sends. False if it is not one. */
export async function signOutUser(env: Env, request: Request, by?: string): Promise<boolean> {
  const form = await readForm(request);
  const [user, subjects = []] = [form?.get("user"), form?.getAll("subject")];
  if (!user || subjects.length === 0) return false;
  await revokeAll(env, subjects, { event: "sign-out-everywhere", user, by });
  return true;
}
