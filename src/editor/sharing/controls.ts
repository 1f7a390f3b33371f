import { type Fill, type Html, html } from "../../base/html.js";
import { formatWhen } from "../../base/when.js";
import type { EditContext } from "../edit-context.js";
import { textField } from "../html/parts.js";

/** The Share page's forms. Each has its own, so that Enter in a field presses the right button. */
export const FORMS = ["add", "rows", "general", "link"] as const;

/** The value of the field `role` that denies access. */
export const KEEP_OUT = "none";

export function inForm(form: (typeof FORMS)[number]): Html {
  return html` form="-${form}"`;
}

/** `operation` is posted as `do`. `about` tells a screen reader which row the button is for. */
export function buttonHtml(
  form: (typeof FORMS)[number],
  operation: string,
  label: string,
  { about, isPrimary = false }: { readonly about?: string; readonly isPrimary?: boolean } = {},
): Html {
  return html`<button class="button${isPrimary && " primary"}"${inForm(form)} name="do" value="${operation}"${about && html` aria-label="${label}: ${about}"`}>${label}</button>`;
}

/** A day that is still to come. */
export function dateField(
  context: EditContext,
  name: string,
  label: string,
  value: string,
  attributes: Fill = "",
): Html {
  const { form, actor } = context;
  const limits = html` type="date" min="${dayOf(context, actor.time)}" max="9998-12-31"${attributes}`;
  return textField(name, label, form.has(name) ? form.get(name) : value, undefined, limits);
}

export function dayOf({ wiki }: EditContext, time: number): string {
  return formatWhen(time, wiki.settings.timezone).slice(0, "2027-01-31".length);
}
