import { randomBytes } from "node:crypto";
import { Report } from "../../base/diagnostic.js";
import { html } from "../../base/html.js";
import { baseName, foldPath } from "../../base/paths.js";
import { isoTime } from "../../base/time.js";
import type { Answer } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import { treeSource } from "../../model/tree.js";
import { scalar } from "../../model/yaml-splice.js";
import { CommentRenderer, commentAnchor } from "../../site/comments.js";
import { commentedPage, commentPath, readComment } from "../../wiki/comments.js";
import type { Sitting } from "../edit-context.js";
import { Missing, Refused } from "../errors.js";
import type { Call } from "../form-context.js";
import { buttons, refusalHtml, textArea } from "../html/parts.js";
import { Draft } from "../pending-commit.js";
import { problemsIn } from "../preview.js";
import { save } from "../save.js";
import type { Action } from "./action.js";

/** Adding a comment, and with `?remove=ID` removing one. */
export const comment: Action = {
  async show(sitting, refused) {
    if (!sitting.query.has("remove")) {
      sitting.requirePage("comment");
      return commentForm(sitting, refused);
    }
    const { page, body } = await removable(sitting);
    const button = html`<button class="button danger">${sitting.say("remove_comment")}</button>`;
    const content = html`<form class="editor brief" method="post">${refusalHtml(sitting, refused)}
      <pre class="source" dir="auto">${body}</pre>${buttons(sitting, button, sitting.viewUrl(page))}</form>`;
    return sitting.page(sitting.say("remove_comment"), content, refused?.status);
  },

  async submit(sitting) {
    if (!sitting.query.has("remove")) return add(sitting, sitting.requirePage("comment"));
    const { page, file } = await removable(sitting);
    const change = {
      verb: "Uncomment",
      message: `Remove a comment on ${page.name}`,
      page: page.name,
      to: sitting.viewUrl(page),
    };
    return save(sitting, { ...change, draft: new Draft(sitting).remove(file) });
  },

  giveBack: commentForm,
};

export function commentsOn({ wiki }: Sitting, { name }: Page): string[] {
  return wiki.listing.comment.filter((file) => foldPath(commentedPage(file)) === foldPath(name));
}

function commentForm(call: Call, refused?: Refused): Answer {
  const { say, form, question } = call;
  const content = html`<form class="editor brief" method="post">${refusalHtml(call, refused)}
    <div class="field"><label for="-text">${say("add_comment")}</label>${textArea("text", form.get("text"), html` rows="8" required`)}</div>
    ${buttons(call, html`<button class="button primary">${say("comment")}</button>`, call.pageUrl(question.name))}</form>`;
  return call.page(say("comment"), content, refused?.status);
}

async function add(sitting: Sitting, page: Page): Promise<Answer> {
  const { form, actor, wiki } = sitting;
  const body = form.text("text");
  if (body.trim() === "") throw new Refused(422, sitting.say("empty_comment"));
  const now = new Date();
  const id = `${now.toISOString().replace(/\D/g, "")}-${randomBytes(4).toString("hex")}`;
  const file = commentPath(page.name, id);
  const front = ["---", `author: ${scalar(actor.author)}`, `date: ${isoTime(Math.floor(now.getTime() / 1000))}`, "---"];
  const draft = new Draft(sitting).putText(file, `${front.join("\n")}\n${body}`);

  const report = new Report();
  const written = readComment(treeSource(draft.appliedTo(new Map())), file, report);
  if (written) new CommentRenderer(wiki.settings).render(file, written, page.name, report);
  if (report.failed)
    throw new Refused(
      422,
      problemsIn(report).map(({ cause, fix }) => ({ cause, fix })),
    );
  const to = `${sitting.viewUrl(page)}#${commentAnchor(file)}`;
  return save(sitting, { draft, verb: "Comment", message: `Comment on ${page.name}`, page: page.name, to });
}

async function removable(sitting: Sitting): Promise<{ page: Page; file: string; body: string }> {
  const page = sitting.requirePage("read");
  const file = commentsOn(sitting, page).find((each) => baseName(each) === sitting.query.get("remove"));
  if (!file) throw new Missing();
  await sitting.library.fetch(sitting.snapshot.tree, [file]);
  const written = readComment(sitting.wiki.source, file, new Report());
  if (!sitting.actor.signatures.includes(written?.author ?? "") && !sitting.holds(page.name, "admin")) {
    throw new Refused(403, sitting.say("not_your_comment"));
  }
  return { page, file, body: written?.body ?? "" };
}
