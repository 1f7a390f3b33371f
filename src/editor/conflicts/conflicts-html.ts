import { flag, type Html, html } from "../../base/html.js";
import type { FormContext } from "../form-context.js";
import { CHOICES, type Conflict } from "./merge.js";

export function conflictsHtml({ say, form }: FormContext, conflicts: readonly Conflict[]): Html {
  const items = conflicts.map(({ id, mine, theirs }, index) => {
    const choice = (value: (typeof CHOICES)[number]): Html => {
      const text = { mine, theirs, both: undefined }[value];
      return html`<div><label class="check"><input type="radio" name="choice-${id}" value="${value}"${flag("checked", form.get(`choice-${id}`) === value)}> ${say(`keep_${value}`)}</label>
        ${text !== undefined && html`<pre dir="auto">${text || say("removed_text")}</pre>`}</div>`;
    };
    const legend = say("conflict_number", { number: String(index + 1), count: String(conflicts.length) });
    return html`<fieldset class="conflict"><legend>${legend}</legend>${CHOICES.map(choice)}</fieldset>`;
  });
  return html`<p class="notice" role="alert">${say("conflict")}</p>${items}`;
}
