import { html } from "../../base/html.js";
import { required } from "../../base/invariant.js";
import { baseName, type FilePath, withoutPageExtension } from "../../base/paths.js";
import { urlOf } from "../../base/url.js";
import { filesAttachedTo } from "../../changes/pages/attached.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import { buttons, checkbox, filesField, refusalHtml, tabsHtml } from "../html/parts.js";
import { save } from "../save.js";
import { placeUploads, uploadedFiles, withUploadLinks } from "../uploads.js";
import type { Action } from "./action.js";
import { requireRestored } from "./shown-text.js";

/** Adding, replacing and removing the files in a page's folder. */
export const files: Action = {
  async show(context, refused) {
    const { say, form, query, manifest, snapshot } = context;
    const page = context.requirePage("files");
    const present = await filesOf(context, page);
    const mayRemove = context.mayChangeFiles("removeFile", page.name);
    const toRemove = mayRemove && present.find((path) => path === query.get("remove"));
    if (toRemove) return askToRemove(context, page, toRemove, refused);
    const rows = present.map((path) => {
      const name = nameInFolder(page, path);
      const size = Math.ceil(required(snapshot.tree.get(path), path).size / 1024).toLocaleString("en");
      return html`<li><a href="${urlOf(manifest.site.basePath, path.normalize("NFC"))}" dir="auto">${name}</a>
        <span class="muted">${size} KiB</span>
        ${mayRemove && html`<button class="button" name="remove" value="${path}" aria-label="${say("remove_named", { name })}">${say("remove")}</button>`}</li>`;
    });
    const hint = say(context.may("edit", page.name) ? "files_hint" : "files_hint_unlinked");
    const content = html`${tabsHtml(context, page)}
      <form class="editor brief" method="post" enctype="multipart/form-data">${refusalHtml(context, refused)}
        <p>${hint}</p>${rows.length > 0 && context.mayChangeFiles("replaceFile", page.name) && checkbox("replace", say("replace_files"), form.has("replace"))}${filesField(context)}
        ${buttons(context, html`<button class="button primary">${say("upload")}</button>`, context.viewUrl(page))}
      </form>
      ${rows.length > 0 && html`<form class="editor brief" method="get"><h2>${say("files")}</h2><ul class="rows">${rows}</ul></form>`}`;
    return context.page(say("files_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const { form } = context;
    const page = context.requirePage("files");
    const present = await filesOf(context, page);
    if (form.has("remove")) {
      const path = present.find((each) => each === form.get("remove"));
      if (!path) throw new PageNotFound();
      return save(context, {
        files: new Map([[path, null]]),
        verb: "Detach",
        message: `Remove ${path}`,
        page: page.name,
        to: context.actionUrl("files", page.name),
        done: context.say("done_detach", { name: nameInFolder(page, path) }),
        undoTo: context.actionUrl("files", page.name),
      });
    }
    if (form.uploads.length === 0) throw new HttpError(422, context.say("no_files_chosen"));
    const uploads = placeUploads(context, page.file, form.has("replace") ? present : []);
    const added = uploads.filter(({ path }) => !present.includes(path));
    // A file is published only through a link, and adding the link later would need `admin`.
    const redacted = context.redact(page);
    const text = context.may("edit", page.name) ? withUploadLinks(redacted.shown, added) : redacted.shown;
    return save(context, {
      files: new Map([
        ...uploadedFiles(uploads),
        ...context.rewrite(page, requireRestored(context, redacted, text).text),
      ]),
      verb: "Upload",
      message: `Upload ${uploads.map(({ path }) => path).join(", ")}`,
      page: page.name,
      to: context.viewUrl(page),
      done: context.say("done_upload", { names: uploads.map(({ path }) => baseName(path)).join(", ") }),
      undoTo: context.viewUrl(page),
    });
  },
};

function askToRemove(context: EditContext, page: Page, path: FilePath, refused?: HttpError): EditResponse {
  const { say } = context;
  const name = nameInFolder(page, path);
  const button = html`<button class="button danger" name="remove" value="${path}">${say("remove_file")}</button>`;
  const content = html`${tabsHtml(context, page)}<form class="editor brief" method="post">${refusalHtml(context, refused)}
    <p dir="auto">${say("remove_file_hint", { name })}</p>${buttons(context, button, context.actionUrl("files", page.name))}</form>`;
  return context.page(say("remove_named", { name }), content, refused?.status);
}

function nameInFolder(page: Page, path: FilePath): string {
  return path.slice(withoutPageExtension(page.file).length + 1);
}

/** Those of a page's attachments that this person may fetch. */
async function filesOf(context: EditContext, page: Page): Promise<FilePath[]> {
  const own = filesAttachedTo(context.snapshot, page);
  if (own.length === 0) return [];
  const linked = await context.snapshot.linked();
  return own.filter((path) => context.mayFetch(linked, path));
}
