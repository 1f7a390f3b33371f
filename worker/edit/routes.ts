import { escapeHtml, Html } from "../../src/base/html.js";
import type { EditorAction } from "../../src/format/actions.js";
import { rightToAttempt } from "../../src/format/actions.js";
import type { EditResponse } from "../../src/format/editor-protocol.js";
import { mayNot } from "../../src/format/strings.js";
import { record } from "../audit/record.js";
import { signInUrl } from "../compose.js";
import type { VisitorContext } from "../context.js";
import type { Methods, Routes } from "../handler.js";
import type { RequestPath } from "../request-path.js";
import { redirect, sendMessage, sendView } from "../respond.js";
import { notFound } from "../routes/refusal.js";
import { ask, readPosted } from "./ask.js";
import { editablePage, hasHistory, mayCreate, mayEdit } from "./offers.js";

/** What was typed into these is given back even to someone whose session has ended. */
const KEEP_TEXT: readonly EditorAction[] = ["edit", "new", "comment"];

export const EDIT_ROUTES: Routes<"editor"> = {
  "-/edit/*": methodsOf("edit"),
  "-/new": methodsOf("new"),
  "-/new/*": methodsOf("new"),
  "-/history/*": methodsOf("history"),
  "-/comment/*": methodsOf("comment"),
  "-/files/*": methodsOf("files"),
  "-/rename/*": methodsOf("rename"),
  "-/delete/*": methodsOf("delete"),
  "-/rules/*": methodsOf("rules"),
};

function methodsOf(action: EditorAction): Methods {
  const handler = (context: VisitorContext, path: RequestPath) => serve(context, path, action);
  return { GET: handler, POST: handler };
}

async function serve(context: VisitorContext, path: RequestPath, action: EditorAction): Promise<Response> {
  const isPost = context.request.method === "POST";
  const refusal =
    isPost && KEEP_TEXT.includes(action) && mayEdit(context) ? undefined : refusalFor(context, path, action);
  if (refusal) return refusal;
  const name = path.spelt.split("/").slice(2).filter(Boolean).join("/").normalize("NFC");
  const posted = isPost ? await readPosted(context, path) : null;
  const answer = await ask(context, action, name, posted).catch((error: unknown) => {
    console.error(`the editor cannot be reached: ${error instanceof Error ? error.message : error}`);
    return lastResort(context, posted?.form());
  });
  if (answer.deed) {
    const { what, page, commit } = answer.deed;
    record(context, context.viewer.user, { event: "edit", reason: what, page, commit });
  }
  if (answer.kind === "moved") return redirect(context, answer.to, 303);
  if (answer.kind !== "page") return notFound(context);
  const slots = { title: answer.title, content: new Html(answer.html) };
  return sendView(context, "editor", slots, answer.status, { "Cache-Control": "private, no-store" });
}

function refusalFor(
  context: VisitorContext,
  { rest }: RequestPath,
  action: EditorAction,
): Promise<Response> | undefined {
  const { site, viewer } = context;
  const page = action === "new" ? undefined : editablePage(context, rest);
  if (!page) return (action === "new" || action === "edit") && mayCreate(context) ? undefined : notFound(context);
  if (action === "history" ? !hasHistory(context) : !mayEdit(context)) {
    return sendMessage(context, 404, action === "history" ? "no_history" : "editing_off");
  }
  if (site.allows(viewer, page, rightToAttempt(action))) return undefined;
  const signIn = `<a class="button primary" href="${escapeHtml(signInUrl(context))}">${escapeHtml(site.say("sign_in"))}</a>`;
  const slots = { title: site.say("bad_method_title"), message: site.say(mayNot(rightToAttempt(action))) };
  return sendView(context, "message", { ...slots, content: new Html(viewer.user ? "" : signIn) }, 403);
}

/** With no editor to draw the form again, the text is at least shown, to be copied. */
async function lastResort({ site }: VisitorContext, form: Promise<FormData> | undefined): Promise<EditResponse> {
  const text = (await form?.catch(() => undefined))?.get("text");
  const typed = typeof text === "string" ? `<pre class="source">${escapeHtml(text)}</pre>` : "";
  const html = `<div class="problem" role="alert"><p>${escapeHtml(site.say("store_down"))}</p></div>${typed}`;
  return { kind: "page", status: 503, title: site.say("not_saved"), html };
}
