import { waitUntil } from "cloudflare:workers";
import { type Fill, Html, html } from "../../src/base/html.js";
import { type PathKey, pageName } from "../../src/base/paths.js";
import type { EditorAction, EditorPageAction } from "../../src/format/actions.js";
import { rightToAttempt } from "../../src/format/actions.js";
import type { EditResponse } from "../../src/format/editor-protocol.js";
import { isSiteAction, type SiteAction } from "../../src/format/site-actions.js";
import { mayNot } from "../../src/format/strings.js";
import { record } from "../audit/record.js";
import { isInPerson } from "../auth/signed-in-user.js";
import { isBrowser, type RouteContext, type VisitorContext } from "../context.js";
import type { Methods, Routes } from "../handler.js";
import type { RequestPath } from "../request-path.js";
import { signInUrl } from "../request-path.js";
import { askForAccess } from "../requests/ask-for-access.js";
import { redirect, respond, sendMessage, sendView } from "../respond.js";
import { notFound } from "../routes/refusal.js";
import type { VisiblePage } from "../visible/page.js";
import { type Asked, askEditor, type EditorForm, readEditorForm } from "./ask.js";
import { isAvailable, isSharingOpen, mayCreate, mayRenameFolder, pageOrAside } from "./offers.js";
import { outcomeHtml, outcomeToUndo, withOutcome } from "./outcome.js";
import { mayAttempt } from "./site-actions.js";
import { perform } from "./state.js";
import { unsavedKeyHtml } from "./unsaved-key.js";

/** These reach the editor even from someone whose session has ended, so that it can hand back what they typed. */
const ACTIONS_WITH_TYPED_TEXT: readonly EditorAction[] = ["edit", "new", "comment"];

export const EDIT_ROUTES: Routes<"editor"> = {
  "-/edit/*": methodsOf("edit"),
  "-/new": methodsOf("new"),
  "-/new/*": methodsOf("new"),
  "-/history/*": methodsOf("history"),
  "-/comment/*": methodsOf("comment"),
  "-/files/*": methodsOf("files"),
  "-/rename/*": methodsOf("rename"),
  "-/delete/*": methodsOf("delete"),
  "-/rules": methodsOf("rules"),
  "-/rules/*": methodsOf("rules"),
  "-/undo": methodsOf("undo"),
  "-/deleted": methodsOf("deleted"),
  "-/people": methodsOf("people"),
  "-/requests": {
    ...methodsOf("requests"),
    // Asking needs no editor, so it works while the git host is down. An answer names its request in the query.
    POST: (context, path) =>
      context.url.searchParams.has("request") ? serve(context, path, "requests") : askForAccess(context),
  },
  "-/review": methodsOf("review"),
};

function methodsOf(action: EditorAction): Methods<VisitorContext> {
  const handler = (context: VisitorContext, path: RequestPath) => serve(context, path, action);
  return { GET: handler, POST: handler };
}

async function serve(context: VisitorContext, path: RequestPath, action: EditorAction): Promise<Response> {
  const isPost = context.request.method === "POST";
  const refusal = await refusalFor(context, path, action);
  // A form that is sent twice may be refused because of what it did the first time, as a rename is.
  if (refusal && !(isPost && context.editor.saves)) return refusal;
  const name = pageName(path.spelt.split("/").slice(2).filter(Boolean).join("/"));
  const form = isPost ? await readEditorForm(context, path) : null;
  const undone = action === "undo" ? await outcomeToUndo(context) : null;
  const acting = act(context, { action, name, undone, isRefused: refusal !== undefined }, form);
  // A second click abandons the first request, whose commit must still reach the audit trail.
  if (isPost) waitUntil(acting);
  const { reply, reports } = await acting;
  if (refusal && !reply.outcome) return refusal;
  if (reply.kind === "moved") return withOutcome(context, redirect(context, reply.to, 303), reply.outcome);
  if (reply.kind === "file") return respond(context, 200, reply.text, reply.headers);
  if (reply.kind !== "page") return notFound(context);
  const outcome = reply.outcome && (await outcomeHtml(context, reply.outcome));
  const key = !isPost && reply.status === 200 && (await unsavedKeyHtml(context, action, name));
  const slots = { title: reply.title, content: html`${outcome}${reports}${new Html(reply.html)}${key}` };
  return sendView(context, "editor", slots, reply.status, { "Cache-Control": "private, no-store" });
}

/** Asks the editor, records its commit and does its tasks. */
async function act(
  context: VisitorContext,
  asked: Asked,
  form: EditorForm | null,
): Promise<{ reply: EditResponse; reports: Fill[] }> {
  const reply = await askEditor(context, asked, form).catch((error: unknown) => {
    console.error(`the editor cannot be reached: ${error instanceof Error ? error.message : error}`);
    return notSaved(context, form);
  });
  if (reply.committed) {
    const { what, page, commit, change } = reply.committed;
    record(context, context.viewer.user, { event: "edit", reason: what, page, commit, change });
  }
  const reports: Fill[] = [];
  for (const task of reply.tasks ?? []) reports.push(await perform(context, task));
  return { reply, reports };
}

/** Refuses what the served build's rules do not allow. The editor checks again, against the repository's. */
function refusalFor(
  context: RouteContext,
  path: RequestPath,
  action: EditorAction,
): Response | Promise<Response> | undefined {
  if (action === "undo") return undoRefusalFor(context);
  return isSiteAction(action) ? siteRefusalFor(context, action) : pageRefusalFor(context, path, action);
}

/** A change of access can be undone too, and a bearer token makes none. */
function undoRefusalFor(context: RouteContext): Response | Promise<Response> | undefined {
  const { user } = context.viewer;
  if (user && !isInPerson(user)) return sendMessage(context, 403, "cannot_connect");
  return context.editor.saves ? undefined : sendMessage(context, 404, "editing_off");
}

function pageRefusalFor(
  context: RouteContext,
  { rest }: RequestPath,
  action: EditorPageAction,
): Promise<Response> | undefined {
  const { site, viewer, request } = context;
  if (request.method === "POST" && ACTIONS_WITH_TYPED_TEXT.includes(action) && isAvailable(context, action))
    return undefined;
  const page = action === "new" ? undefined : (pageOrAside(context, rest) ?? folderFor(context, rest, action));
  if (!page) return (action === "new" || action === "edit") && mayCreate(context) ? undefined : notFound(context);
  if (!isAvailable(context, action))
    return sendMessage(context, 404, action === "history" ? "no_history" : "editing_off");
  if (action === "rules" && !isSharingOpen(context)) return sendMessage(context, 403, "cannot_connect");
  const right = rightToAttempt(action);
  if (page.can(right)) return undefined;
  const content = viewer.user
    ? ""
    : html`<a class="button primary" href="${signInUrl(context)}">${site.say("sign_in")}</a>`;
  const slots = { title: site.say("bad_method_title"), message: site.say(mayNot(right)), content };
  return sendView(context, "message", slots, 403);
}

/** Only sharing and renaming apply to a folder. The editor refuses those who may read in it and no more. */
function folderFor(
  context: RouteContext,
  key: PathKey,
  action: EditorPageAction,
): Pick<VisiblePage, "can"> | undefined {
  if (action === "rename") return mayRenameFolder(context, key) ? { can: () => true } : undefined;
  return action === "rules" && context.visible.mayShareFolder(key) !== undefined
    ? { can: (right) => right === "read" }
    : undefined;
}

function siteRefusalFor(context: RouteContext, action: SiteAction): Response | Promise<Response> | undefined {
  const { user } = context.viewer;
  if (!user && isBrowser(context)) return redirect(context, signInUrl(context), 303);
  if (user && !isInPerson(user)) return sendMessage(context, 403, "cannot_connect");
  if (!mayAttempt(context, action)) return notFound(context);
  return context.editor.saves ? undefined : sendMessage(context, 404, "editing_off");
}

/** When the editor cannot be reached, shows what was typed so that it can be copied. */
async function notSaved({ site }: RouteContext, form: EditorForm | null): Promise<EditResponse> {
  const typed = (await form?.parse().catch(() => undefined))?.get("text");
  const content = html`<div class="problem" role="alert"><p>${site.say("store_down")}</p></div>
    ${typeof typed === "string" && html`<pre class="source">${typed}</pre>`}`;
  return { kind: "page", status: 503, title: site.say("not_saved"), html: content.text };
}
