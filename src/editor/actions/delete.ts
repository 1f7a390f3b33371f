import { html } from "../../base/html.js";
import { deletePage } from "../../changes/pages/delete.js";
import { confirmNewReaders } from "../access/new-readers.js";
import { buttons, refusalHtml, summaryField, tabsHtml } from "../html/parts.js";
import { save } from "../save.js";
import type { Action } from "./action.js";
import { requireUnchanged, seenField } from "./shown-text.js";

/** Deleting a page. Its attachments go too if the person may remove files. */
export const remove: Action = {
  async show(context, refused) {
    const { say } = context;
    const page = context.requirePage("delete");
    const content = html`${tabsHtml(context, page)}<form class="editor brief" method="post">${refusalHtml(context, refused)}
      <p>${say("delete_hint")}</p>${seenField(context.redact(page).shown)}
      ${summaryField(context)}${buttons(context, html`<button class="button danger">${say("delete_page")}</button>`, context.viewUrl(page))}</form>`;
    return context.page(say("delete_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const page = context.requirePage("delete");
    requireUnchanged(context, page);
    const change = await deletePage(context.snapshot, page, {
      withAttachments: context.mayChangeFiles("removeFile", page.name),
    });
    return save(context, {
      ...change,
      verb: "Delete",
      page: page.name,
      to: context.homeUrl(),
      done: context.say("done_delete", { name: page.title }),
      undoTo: context.viewUrl(page),
      confirm: confirmNewReaders(),
    });
  },
};
