import { html } from "../../base/html.js";
import { urlOf } from "../../base/url.js";
import type { Page } from "../../model/page.js";
import { parentPageOf } from "../../policy/review/mentions.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import { buttons, checkbox, filesField, refusalHtml, tabsHtml } from "../html/parts.js";
import { PendingCommit } from "../pending-commit.js";
import { save } from "../save.js";
import { attach, folderFor, withLinksTo } from "../uploads.js";
import type { Action } from "./action.js";
import { restore } from "./edit.js";

/** Adding, replacing and removing the files in a page's folder. */
export const files: Action = {
  async show(context, refused) {
    const { say, form, manifest, snapshot } = context;
    const page = context.requirePage("upload");
    const rows = (await filesOf(context, page)).map((path) => {
      const name = path.slice(folderFor(page.file).length + 1);
      const size = Math.ceil((snapshot.tree.get(path)?.size ?? 0) / 1024).toLocaleString("en");
      return html`<li><a href="${urlOf(manifest.site.basePath, path.normalize("NFC"))}" dir="auto">${name}</a>
        <span class="muted">${size} KiB</span>
        <button class="button" name="remove" value="${path}" aria-label="${say("remove_named", { name })}">${say("remove")}</button></li>`;
    });
    const hint = say(context.can(page.name, "write") ? "files_hint" : "files_hint_unlinked");
    const content = html`${tabsHtml(context, page)}
      <form class="editor brief" method="post" enctype="multipart/form-data">${refusalHtml(context, refused)}
        <p>${hint}</p>${rows.length > 0 && checkbox("replace", say("replace_files"), form.has("replace"))}${filesField(context)}
        ${buttons(context, html`<button class="button primary">${say("upload")}</button>`, context.viewUrl(page))}
      </form>
      ${rows.length > 0 && html`<form class="editor brief" method="post"><h2>${say("files")}</h2><ul class="rows">${rows}</ul></form>`}`;
    return context.page(say("files_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const { form } = context;
    const page = context.requirePage("upload");
    const present = await filesOf(context, page);
    const draft = new PendingCommit(context);
    if (form.has("remove")) {
      const path = form.get("remove");
      if (!present.includes(path)) throw new PageNotFound();
      const change = {
        verb: "Detach",
        message: `Remove ${path}`,
        page: page.name,
        to: context.actionUrl("files", page.name),
      };
      return save(context, { ...change, draft: draft.remove(path) });
    }
    if (form.uploads.length === 0) throw new HttpError(422, context.say("no_files_chosen"));
    const attached = attach(context, draft, page.file, form.has("replace") ? present : []);
    const added = attached.filter(({ path }) => !present.includes(path));
    // A file is published only through a link, and to link one later would take `admin`.
    const redacted = context.redact(page);
    const text = context.can(page.name, "write") ? withLinksTo(redacted.shown, added) : redacted.shown;
    if (text !== redacted.shown) draft.putText(page.file, restore(context, page, text, redacted).text);
    const message = `Upload ${attached.map(({ path }) => path).join(", ")}`;
    return save(context, { draft, verb: "Upload", message, page: page.name, to: context.viewUrl(page) });
  },
};

/** Those of a page's own files that this person may fetch. */
async function filesOf(context: EditContext, page: Page): Promise<string[]> {
  const { snapshot, wiki } = context;
  const own = wiki.listing.attachment.filter((path) => parentPageOf(snapshot, path) === page);
  if (own.length === 0) return [];
  const linked = await snapshot.linked();
  return own.filter((path) => context.mayFetch(linked, path));
}
