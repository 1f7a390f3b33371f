import { pageName } from "../../src/base/paths.js";
import { exportTrail, type RenamedReader } from "../audit/export.js";
import { revokeAll } from "../auth/session-status.js";
import type { VisitorContext } from "../context.js";
import { askEditor } from "../edit/ask.js";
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
  const { status, body, headers } = await exportTrail(context.env, context.url.searchParams, renamedReader(context));
  return respond(context, status, body, headers);
}

/** Only the editor has the repository, and so knows what a page was called. Without it the trail is still given. */
function renamedReader(context: VisitorContext): RenamedReader {
  return async (filter, after) => {
    if (!context.editor.hasHistory || !filter.page || filter.page.endsWith("/")) return undefined;
    const url = new URL(context.url);
    const given = Object.entries(filter).filter(([, value]) => value);
    url.search = String(new URLSearchParams([...given, ["view", "renamed"], ["after", String(after)]]));
    const asked = { action: "review", name: pageName(""), isRefused: false, undone: null } as const;
    const reply = await askEditor({ ...context, url }, asked, null).catch(() => undefined);
    return reply?.kind === "file" ? JSON.parse(reply.text) : undefined;
  };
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
