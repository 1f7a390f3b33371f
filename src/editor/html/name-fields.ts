// Where a page or a folder is given its name and its place.

import { flag, type Html, html } from "../../base/html.js";
import type { FormContext } from "../form-context.js";
import type { OfferedFolder } from "../known-folders.js";
import { checkbox, textField } from "./parts.js";

export type NameFields = {
  readonly name: string;
  readonly folders?: readonly OfferedFolder[];
  /** A slash in the name would start a new folder. */
  readonly makesFolder?: boolean;
};

export function nameFieldsHtml(
  context: FormContext,
  { name, folders = [], makesFolder }: NameFields,
  label: string,
  hint: string,
): Html {
  const { say, form } = context;
  const question =
    makesFolder &&
    html`<div class="notice"><p>${say("folder_new")}</p>${checkbox("new_folder", say("folder_make"), form.has("new_folder"))}${checkbox("slash_in_title", say("slash_in_title"), form.has("slash_in_title"))}</div>`;
  return html`${folders.length > 0 && folderListHtml(context, folders)}${textField("name", label, name, hint, flag("required", true))}
    <div data-slash>${question}</div>`;
}

/** It is not sent. src/browser/folders.ts shows it, and writes the choice into the name. */
function folderListHtml({ say }: FormContext, folders: readonly OfferedFolder[]): Html {
  const options = folders.map(({ name, title }) => html`<option value="${name}/">${title}</option>`);
  return html`<div class="field" data-folders hidden><label for="-folder">${say("folder_choose")}</label>
    <select id="-folder"><option value="">${say("folder_top")}</option>${options}<option hidden>${say("folder_other")}</option></select></div>`;
}
