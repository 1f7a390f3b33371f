import { html } from "../../base/html.js";
import { urlOf } from "../../base/url.js";
import type { Page } from "../../model/page.js";
import { keeperOf } from "../../policy/review/mentions.js";
import type { Sitting } from "../edit-context.js";
import { Missing, Refused } from "../errors.js";
import { buttons, checkbox, filesField, refusalHtml, tabsHtml } from "../html/parts.js";
import { Draft } from "../pending-commit.js";
import { save } from "../save.js";
import { attach, folderFor, withLinksTo } from "../uploads.js";
import type { Action } from "./action.js";
import { restore } from "./edit.js";

/** Adding, replacing and removing the files in a page's folder. */
export const files: Action = {
  async show(sitting, refused) {
    const { say, form, manifest, snapshot } = sitting;
    const page = sitting.requirePage("upload");
    const rows = (await filesOf(sitting, page)).map((path) => {
      const name = path.slice(folderFor(page.file).length + 1);
      const size = Math.ceil((snapshot.tree.get(path)?.size ?? 0) / 1024).toLocaleString("en");
      return html`<li><a href="${urlOf(manifest.site.basePath, path.normalize("NFC"))}" dir="auto">${name}</a>
        <span class="muted">${size} KiB</span>
        <button class="button" name="remove" value="${path}" aria-label="${say("remove_named", { name })}">${say("remove")}</button></li>`;
    });
    const hint = say(sitting.holds(page.name, "write") ? "files_hint" : "files_hint_unlinked");
    const content = html`${tabsHtml(sitting, page)}
      <form class="editor brief" method="post" enctype="multipart/form-data">${refusalHtml(sitting, refused)}
        <p>${hint}</p>${rows.length > 0 && checkbox("replace", say("replace_files"), form.has("replace"))}${filesField(sitting)}
        ${buttons(sitting, html`<button class="button primary">${say("upload")}</button>`, sitting.viewUrl(page))}
      </form>
      ${rows.length > 0 && html`<form class="editor brief" method="post"><h2>${say("files")}</h2><ul class="rows">${rows}</ul></form>`}`;
    return sitting.page(say("files_title", { name: page.title }), content, refused?.status);
  },

  async submit(sitting) {
    const { form } = sitting;
    const page = sitting.requirePage("upload");
    const present = await filesOf(sitting, page);
    const draft = new Draft(sitting);
    if (form.has("remove")) {
      const path = form.get("remove");
      if (!present.includes(path)) throw new Missing();
      const change = {
        verb: "Detach",
        message: `Remove ${path}`,
        page: page.name,
        to: sitting.actionUrl("files", page.name),
      };
      return save(sitting, { ...change, draft: draft.remove(path) });
    }
    if (form.uploads.length === 0) throw new Refused(422, sitting.say("no_files_chosen"));
    const attached = attach(sitting, draft, page.file, form.has("replace") ? present : []);
    const added = attached.filter(({ path }) => !present.includes(path));
    // A file is published only through a link, and to link one later would take `admin`.
    const veil = sitting.veilOf(page);
    const text = sitting.holds(page.name, "write") ? withLinksTo(veil.shown, added) : veil.shown;
    if (text !== veil.shown) draft.putText(page.file, restore(sitting, page, text, veil).text);
    const message = `Upload ${attached.map(({ path }) => path).join(", ")}`;
    return save(sitting, { draft, verb: "Upload", message, page: page.name, to: sitting.viewUrl(page) });
  },
};

/** Those of a page's own files that this person may fetch. */
async function filesOf(sitting: Sitting, page: Page): Promise<string[]> {
  const { snapshot, wiki } = sitting;
  const own = wiki.listing.attachment.filter((path) => keeperOf(snapshot, path) === page);
  if (own.length === 0) return [];
  const linked = await snapshot.linked();
  return own.filter((path) => sitting.mayFetch(linked, path));
}
