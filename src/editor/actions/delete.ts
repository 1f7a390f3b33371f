import { digestOf } from "../../base/digest.js";
import { html } from "../../base/html.js";
import type { Page } from "../../model/page.js";
import { keeperOf, mentionsOf } from "../../policy/review/mentions.js";
import type { Sitting } from "../edit-context.js";
import { Refused } from "../errors.js";
import { buttons, refusalHtml, summaryField, tabsHtml } from "../html/parts.js";
import { Draft } from "../pending-commit.js";
import { save } from "../save.js";
import type { Action } from "./action.js";
import { commentsOn } from "./comment.js";

/** Deletes a page with its comments, and those files in its folder that no other page shows. */
export const remove: Action = {
  async show(sitting, refused) {
    const { say } = sitting;
    const page = sitting.requirePage("delete");
    const content = html`${tabsHtml(sitting, page)}<form class="editor brief" method="post">${refusalHtml(sitting, refused)}
      <p>${say("delete_hint")}</p><input type="hidden" name="seen" value="${digestOf(sitting.veilOf(page).shown)}">
      ${summaryField(sitting)}${buttons(sitting, html`<button class="button danger">${say("delete_page")}</button>`, sitting.viewUrl(page))}</form>`;
    return sitting.page(say("delete_title", { name: page.title }), content, refused?.status);
  },

  async submit(sitting) {
    const page = sitting.requirePage("delete");
    requireSeen(sitting, page);
    const draft = new Draft(sitting).remove(page.file);
    for (const file of [...commentsOn(sitting, page), ...(await filesOnlyOn(sitting, page))]) draft.remove(file);
    return save(sitting, { draft, verb: "Delete", page: page.name, to: sitting.pageUrl(""), mayOpen: true });
  },
};

/** Nobody throws away an edit that was made after they last looked. */
export function requireSeen(sitting: Sitting, page: Page): void {
  const { form } = sitting;
  if (form.has("seen") && form.get("seen") !== digestOf(sitting.veilOf(page).shown)) {
    throw new Refused(409, sitting.say("changed_meanwhile"));
  }
}

async function filesOnlyOn(sitting: Sitting, page: Page): Promise<string[]> {
  const { snapshot, wiki } = sitting;
  if (!sitting.holds(page.name, "upload")) return [];
  const linked = await snapshot.linked();
  return wiki.listing.attachment.filter(
    (path) => keeperOf(snapshot, path) === page && mentionsOf(linked, path).every(({ at }) => at.file === page.file),
  );
}
