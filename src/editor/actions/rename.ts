import { flag, html } from "../../base/html.js";
import type { PageName } from "../../base/paths.js";
import { foldPath } from "../../base/paths.js";
import { movePage, withMovedLinks, withOldNameAsAlias } from "../../changes/pages/move.js";
import type { Page } from "../../model/page.js";
import { CannotEdit } from "../../model/yaml-editor.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { buttons, checkbox, refusalHtml, summaryField, tabsHtml, textField } from "../html/parts.js";
import { pageNameFrom } from "../names.js";
import { save, unchanged } from "../save.js";
import { isNameOfExcluded } from "../storable-paths.js";
import type { Action } from "./action.js";
import { requireRestored } from "./shown-text.js";

/** Moving a page, with its folder and all their comments. */
export const rename: Action = {
  async show(context, refused) {
    const { say, form } = context;
    const page = context.requirePage("rename");
    const name = form.has("name") ? form.get("name") : page.name;
    const content = html`${tabsHtml(context, page)}<form class="editor brief" method="post">${refusalHtml(context, refused)}
      ${textField("name", say("new_name"), name, say("rename_hint"), flag("required", true))}
      ${context.may("edit", page.name) && checkbox("alias", say("keep_old_name"), !refused || form.has("alias"))}
      ${summaryField(context)}${buttons(context, html`<button class="button primary">${say("rename")}</button>`, context.viewUrl(page))}</form>`;
    return context.page(say("rename_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const { say, form, snapshot } = context;
    const page = context.requirePage("rename");
    const name = pageNameFrom(context, form.line("name"));
    if (name === page.name) return unchanged(context, context.viewUrl(page));
    if (foldPath(name).startsWith(`${foldPath(page.name)}/`)) throw new HttpError(422, say("into_itself"));
    const isLeftOut = isNameOfExcluded(context, name);
    const occupant = snapshot.pageNamed(name);
    if (occupant && occupant !== page && context.readable(name)) throw new HttpError(409, say("name_taken"));
    if (occupant !== page && (occupant || isLeftOut || !context.mayCreate(name))) {
      throw new HttpError(403, say("name_unavailable"));
    }

    const change = movePage(snapshot, page, name, newTextOf(context, page, name));
    return save(context, {
      ...change,
      verb: "Rename",
      message: `Rename ${page.name} to ${name}`,
      page: name,
      to: context.viewUrl({ name, role: page.role }),
      done: say("done_rename", { from: page.name, to: name }),
      undoTo: context.viewUrl(page),
      confirmAccessGain: true,
    });
  },
};

/** Undefined if the text stays as it is. Only links in the text that the person is shown follow the move. */
function newTextOf(context: EditContext, page: Page, name: PageName): string | undefined {
  if (!context.may("edit", page.name)) return undefined;
  const redacted = context.redact(page);
  let { text } = requireRestored(context, redacted, withMovedLinks(context.snapshot, page, name, redacted.shown));
  try {
    if (context.form.has("alias")) text = withOldNameAsAlias(page, name, text, context.wiki.settings);
  } catch (error) {
    if (error instanceof CannotEdit) throw new HttpError(422, context.say("front_matter_by_hand"));
    throw error;
  }
  return text === context.textOf(page) ? undefined : text;
}
