import { digestOf } from "../../base/digest.js";
import { html } from "../../base/html.js";
import type { Page } from "../../model/page.js";
import { mentionsOf, parentPageOf } from "../../policy/review/mentions.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { buttons, refusalHtml, summaryField, tabsHtml } from "../html/parts.js";
import { PendingCommit } from "../pending-commit.js";
import { save } from "../save.js";
import type { Action } from "./action.js";
import { commentsOn } from "./comment.js";

/** Deletes a page with its comments, and those files in its folder that no other page shows. */
export const remove: Action = {
  async show(context, refused) {
    const { say } = context;
    const page = context.requirePage("delete");
    const content = html`${tabsHtml(context, page)}<form class="editor brief" method="post">${refusalHtml(context, refused)}
      <p>${say("delete_hint")}</p><input type="hidden" name="seen" value="${digestOf(context.redact(page).shown)}">
      ${summaryField(context)}${buttons(context, html`<button class="button danger">${say("delete_page")}</button>`, context.viewUrl(page))}</form>`;
    return context.page(say("delete_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const page = context.requirePage("delete");
    requireSeen(context, page);
    const draft = new PendingCommit(context).remove(page.file);
    for (const file of [...commentsOn(context, page), ...(await filesOnlyOn(context, page))]) draft.remove(file);
    return save(context, { draft, verb: "Delete", page: page.name, to: context.pageUrl(""), mayOpen: true });
  },
};

/** Nobody throws away an edit that was made after they last looked. */
export function requireSeen(context: EditContext, page: Page): void {
  const { form } = context;
  if (form.has("seen") && form.get("seen") !== digestOf(context.redact(page).shown)) {
    throw new HttpError(409, context.say("changed_meanwhile"));
  }
}

async function filesOnlyOn(context: EditContext, page: Page): Promise<string[]> {
  const { snapshot, wiki } = context;
  if (!context.can(page.name, "upload")) return [];
  const linked = await snapshot.linked();
  return wiki.listing.attachment.filter(
    (path) =>
      parentPageOf(snapshot, path) === page && mentionsOf(linked, path).every(({ at }) => at.file === page.file),
  );
}
