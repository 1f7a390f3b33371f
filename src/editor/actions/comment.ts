import { uint8ArrayToHex } from "uint8array-extras";
import { Report } from "../../base/diagnostic.js";
import { html } from "../../base/html.js";
import { baseName, type FilePath } from "../../base/paths.js";
import { isoTime } from "../../base/time.js";
import { commentsOn } from "../../changes/pages/attached.js";
import { RIGHT_TO_MODERATE } from "../../format/actions.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { fenced } from "../../model/front-matter.js";
import type { Page } from "../../model/page.js";
import { fileOf, treeSource } from "../../model/tree.js";
import { scalar } from "../../model/yaml-splice.js";
import { CommentRenderer, commentAnchor } from "../../site/comments.js";
import { commentPath, readComment } from "../../wiki/comments.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound, problemsIn } from "../errors.js";
import type { FormContext } from "../form-context.js";
import { buttons, refusalHtml, textArea } from "../html/parts.js";
import { save } from "../save.js";
import type { Action } from "./action.js";

/** Adding a comment, and with `?remove=ID` removing one. */
export const comment: Action = {
  async show(context, refused) {
    if (!context.query.has("remove")) {
      commentedPage(context);
      return commentForm(context, refused);
    }
    const { page, body } = await removableComment(context);
    const button = html`<button class="button danger">${context.say("remove_comment")}</button>`;
    const content = html`<form class="editor brief" method="post">${refusalHtml(context, refused)}
      <pre class="source" dir="auto">${body}</pre>${buttons(context, button, context.viewUrl(page))}</form>`;
    return context.page(context.say("remove_comment"), content, refused?.status);
  },

  async submit(context) {
    if (!context.query.has("remove")) return addComment(context, commentedPage(context));
    const { page, file } = await removableComment(context);
    return save(context, {
      files: new Map([[file, null]]),
      verb: "Uncomment",
      message: `Remove a comment on ${page.name}`,
      page: page.name,
      to: context.viewUrl(page),
      done: context.say("done_uncomment"),
      undoTo: context.viewUrl(page),
    });
  },

  showUnsaved: commentForm,
};

function commentForm(context: FormContext, refused?: HttpError): EditResponse {
  const { say, form, request } = context;
  const content = html`<form class="editor brief" method="post">${refusalHtml(context, refused)}
    <div class="field"><label for="-text">${say("add_comment")}</label>${textArea("text", form.get("text"), html` rows="8" required`)}</div>
    ${buttons(context, html`<button class="button primary">${say("comment")}</button>`, context.pageUrl(request.name))}</form>`;
  return context.page(say("comment"), content, refused?.status);
}

function commentedPage(context: EditContext): Page {
  const page = context.findPage();
  const signedOut = page && !context.may("comment", page.name) && context.signedOut();
  if (signedOut) throw signedOut;
  return context.requirePage("comment");
}

async function addComment(context: EditContext, page: Page): Promise<EditResponse> {
  const { form, actor, wiki } = context;
  const body = form.text("text");
  if (body.trim() === "") throw new HttpError(422, context.say("empty_comment"));
  const now = new Date();
  const id = `${now.toISOString().replace(/\D/g, "")}-${uint8ArrayToHex(crypto.getRandomValues(new Uint8Array(4)))}`;
  const file = commentPath(page.name, id);
  const front = fenced([`author: ${scalar(actor.author)}`, `date: ${isoTime(Math.floor(now.getTime() / 1000))}`]);
  const files = new Map([[file, fileOf(new TextEncoder().encode(`${front.join("\n")}\n${body}`))]]);

  const report = new Report();
  const stored = readComment(treeSource(files), file, report);
  if (stored) new CommentRenderer(wiki.settings).render(file, stored, page.name, report);
  if (report.failed) {
    // The lines of the file are not those of the form.
    const problems = problemsIn(report).map(({ cause, fix }) => ({ cause, fix }));
    throw new HttpError(422, problems);
  }
  const to = `${context.viewUrl(page)}#${commentAnchor(file)}`;
  return save(context, {
    files,
    verb: "Comment",
    message: `Comment on ${page.name}`,
    page: page.name,
    to,
    done: context.say("done_comment"),
    undoTo: context.viewUrl(page),
  });
}

/** The comment that the query names, if the person may remove it. `body` is empty if its file is malformed. */
async function removableComment(context: EditContext): Promise<{ page: Page; file: FilePath; body: string }> {
  const page = context.requirePage();
  const file = commentsOn(context.snapshot, page).find((each) => baseName(each) === context.query.get("remove"));
  if (!file) throw new PageNotFound();
  await context.repository.fetch(context.snapshot.tree, [file]);
  const stored = readComment(context.wiki.source, file, new Report());
  const isOwn = stored !== null && context.actor.signatures.includes(stored.author);
  if (!isOwn && !context.can(page.name, RIGHT_TO_MODERATE)) {
    throw new HttpError(403, context.say("not_your_comment"));
  }
  return { page, file, body: stored?.body ?? "" };
}
