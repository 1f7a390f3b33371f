// The editor's routes. The worker only turns away those whom the build refuses, and passes the rest on.
import type { Right } from "../../src/acl/rights.js";
import { escapeHtml } from "../../src/base/html.js";
import { ACTIONS, type ActionName, type Answer } from "../../src/format/editor-protocol.js";
import { record } from "../audit/record.js";
import { signInUrl } from "../compose.js";
import type { Visit } from "../context.js";
import type { Route } from "../gate.js";
import type { RequestPath } from "../request-path.js";
import { redirect, sendMessage, sendView } from "../respond.js";
import { notFound } from "../routes/refusal.js";
import { ask, readPosted } from "./ask.js";
import { editablePage, hasHistory, mayCreate, mayEdit } from "./offers.js";

/** An owner may change some of a page's rules, and only the editor knows who that is. */
const RIGHT_FOR: Readonly<Record<ActionName, Right>> = {
  edit: "write",
  new: "create",
  history: "history",
  comment: "read",
  files: "upload",
  rename: "rename",
  delete: "delete",
  rules: "read",
};

/** What was typed into these is given back even to someone whose session has ended. */
const KEEP_TEXT: readonly ActionName[] = ["edit", "new", "comment"];

export const EDIT_ROUTES: readonly [string, Route][] = ACTIONS.flatMap((action) => {
  const handler = (visit: Visit, path: RequestPath) => serve(visit, path, action);
  const route = { GET: handler, POST: handler };
  return action === "new"
    ? [
        [`-/${action}/*`, route],
        ["-/new", route],
      ]
    : [[`-/${action}/*`, route]];
});

async function serve(visit: Visit, path: RequestPath, action: ActionName): Promise<Response> {
  const isPost = visit.request.method === "POST";
  const refusal = isPost && KEEP_TEXT.includes(action) && mayEdit(visit) ? undefined : refusalFor(visit, path, action);
  if (refusal) return refusal;
  const name = path.spelt.split("/").slice(2).filter(Boolean).join("/").normalize("NFC");
  const posted = isPost ? await readPosted(visit, path) : null;
  const answer = await ask(visit, action, name, posted).catch((error: unknown) => {
    console.error(`the editor cannot be reached: ${error instanceof Error ? error.message : error}`);
    return lastResort(visit, posted?.form());
  });
  if (answer.deed) {
    const { what, page, commit } = answer.deed;
    record(visit, visit.viewer.user, { event: "edit", reason: what, page, commit });
  }
  if (answer.kind === "moved") return redirect(visit, answer.to, 303);
  if (answer.kind !== "page") return notFound(visit);
  const slots = { title: answer.title, content: { html: answer.html } };
  return sendView(visit, "editor", slots, answer.status, { "Cache-Control": "private, no-store" });
}

function refusalFor(visit: Visit, { rest }: RequestPath, action: ActionName): Promise<Response> | undefined {
  const { site, viewer } = visit;
  const page = action === "new" ? undefined : editablePage(visit, rest);
  if (!page) return (action === "new" || action === "edit") && mayCreate(visit) ? undefined : notFound(visit);
  if (action === "history" ? !hasHistory(visit) : !mayEdit(visit)) {
    return sendMessage(visit, 404, action === "history" ? "no_history" : "editing_off");
  }
  if (site.allows(viewer, page, RIGHT_FOR[action])) return undefined;
  const signIn = `<a class="button primary" href="${escapeHtml(signInUrl(visit))}">${escapeHtml(site.say("sign_in"))}</a>`;
  const slots = { title: site.say("bad_method_title"), message: site.say(`may_not_${RIGHT_FOR[action]}`) };
  return sendView(visit, "message", { ...slots, content: { html: viewer.user ? "" : signIn } }, 403);
}

/** With no editor to draw the form again, the text is at least shown, to be copied. */
async function lastResort({ site }: Visit, form: Promise<FormData> | undefined): Promise<Answer> {
  const text = (await form?.catch(() => undefined))?.get("text");
  const typed = typeof text === "string" ? `<pre class="source">${escapeHtml(text)}</pre>` : "";
  const html = `<div class="problem" role="alert"><p>${escapeHtml(site.say("store_down"))}</p></div>${typed}`;
  return { kind: "page", status: 503, title: site.say("not_saved"), html };
}
