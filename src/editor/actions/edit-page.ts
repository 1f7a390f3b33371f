// What the edit form holds for this person: the text, the choices, and who will read the page.

import { html } from "../../base/html.js";
import { oneLine } from "../../base/one-line.js";
import { baseName, folderOf, inFolder, newFileFor, type PageName, pageName, TOP } from "../../base/paths.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { unlessRefused } from "../errors.js";
import type { FormContext } from "../form-context.js";
import { type EditFormState, editFormHtml } from "../html/edit-form.js";
import { checkbox, selectField, tabsHtml } from "../html/parts.js";
import { frontMatterOf, textToEdit, withKeptFrontMatter } from "../kept-front-matter.js";
import { foldersToCreateIn } from "../known-folders.js";
import { becomesOwner, namedAcls, newPageText } from "../new-page.js";
import { knownGroups, readersOfNewPage, readersOfPage } from "../page-readers.js";
import { makesFolder, type TitledName, titledNameFrom } from "../titles.js";
import { parseTypedPage } from "../typed-page.js";

export function formPage(
  context: EditContext,
  page: Page | undefined,
  more: Partial<EditFormState>,
  status = 200,
): EditResponse {
  const { form, say, isSiteAdmin } = context;
  if (!page) {
    const name = form.has("name") ? form.get("name") : suggestedName(context);
    const titled = previewedName(context, name);
    const fields: EditFormState = {
      text: form.get("text"),
      base: null,
      name,
      cancel: context.homeUrl(),
      mayUpload: true,
      options: newPageOptions(context),
      folders: foldersToCreateIn(context),
      makesFolder: makesFolder(context, name),
      readers: readersOfNewPage(context, titled.name, (as) => newFileAs(context, as)),
      groups: knownGroups(context, unwrittenPageIn(TOP)),
      isSiteAdmin,
    };
    return context.page(say("new"), editFormHtml(context, { ...fields, ...more }), status);
  }
  const base = form.has("base") ? form.text("base") : context.redact(page).shown;
  const text = form.has("text") ? form.get("text") : textToEdit(context, base);
  const fields: EditFormState = {
    text,
    base,
    name: page.name,
    cancel: context.viewUrl(page),
    mayUpload: context.may("files", page.name),
    readers: readersOfPage(context, page, fileWithTypedRules(context, page, base)),
    groups: knownGroups(context, page.name),
    mayRestrict: context.canManage(page),
    mayLift: context.may("rules", page.name),
    isSiteAdmin,
  };
  const content = html`${tabsHtml(context, page)}${editFormHtml(context, { ...fields, ...more })}`;
  return context.page(say("edit_title", { name: page.title }), content, status);
}

/** The page's file, if this person may change its rules and has edited its front matter. */
function fileWithTypedRules(context: EditContext, page: Page, base: string): string | undefined {
  if (!context.form.has("text") || !context.canManage(page)) return undefined;
  const { text } = withKeptFrontMatter(context, context.form.text("text"), base);
  const front = frontMatterOf(context, text);
  return front === frontMatterOf(context, base) ? undefined : text;
}

/** Undefined while the form lacks something that the file needs. */
function newFileAs(context: EditContext, name: PageName): string | undefined {
  const text = context.form.text("text");
  const page = unlessRefused(() => parseTypedPage(context, newFileFor(name), text));
  return page && unlessRefused(() => newPageText(context, page, text, undefined).text);
}

/** A preview needs some name, even while the title is missing or cannot be used. */
export function previewedName(context: EditContext, typed: string): TitledName {
  const read = (text: string): TitledName | undefined => unlessRefused(() => titledNameFrom(context, oneLine(text)));
  return read(typed) ?? read(`${typed}Page`) ?? { name: pageName("Page"), title: undefined };
}

/** A URL has hyphens for spaces. In an Obsidian vault the name is also the title, so the spaces are put back. */
function suggestedName({ request: { action, name }, manifest }: FormContext): string {
  if (action === "new") return name && `${name}/`;
  return manifest.site.links === "obsidian"
    ? inFolder(folderOf(name), baseName(name).replace(/(?<=\D)-|-(?=\D)/g, " "))
    : name;
}

function newPageOptions(context: EditContext): EditFormState["options"] {
  const { form, say, wiki } = context;
  const acls = namedAcls(context).map((name) => [name, name] as const);
  return (
    becomesOwner(context) && [
      wiki.settings.dialect.form.namedAcls?.isRequired &&
        selectField("acl", say("rules_named"), form.get("acl"), [["", "…"], ...acls]),
      checkbox("draft", say("rules_draft"), form.has("draft")),
    ]
  );
}
