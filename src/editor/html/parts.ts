// What the editor's forms have in common.

import { type Fill, flag, type Html, html } from "../../base/html.js";
import { routeUrl } from "../../format/routes.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import type { FormProblem, HttpError } from "../errors.js";
import type { FormContext } from "../form-context.js";
import { MAX_SUMMARY_CHARACTERS } from "../save.js";
import { MAX_UPLOADS, uploadLimits } from "../uploads.js";

const TABS = ["edit", "history", "files", "rename", "rules", "delete"] as const;

/** Turns a diagnostic, which starts in lower case and marks code with backticks, into a sentence. */
export function sentence(text: string): Fill {
  const whole = /^[a-z]+[ ,]/.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return `${whole}${/[.?!。]$/.test(whole) ? "" : "."}`
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? html`<code>${part}</code>` : part));
}

export function problemsHtml({ say }: FormContext, problems: readonly FormProblem[], more: Fill = ""): Html {
  const items = problems.map(({ cause, fix, line }) => {
    const place =
      line !== undefined && html`<strong data-line="${line}">${say("line", { line: String(line) })}</strong> `;
    return html`<p>${place}${sentence(cause)}${fix && html` ${sentence(fix)}`}</p>`;
  });
  return html`${problems.length > 0 && html`<div class="problem" role="alert">${items}${more}</div>`}`;
}

export function refusalHtml(context: FormContext, refused: HttpError | undefined): Html {
  const { say, request, manifest } = context;
  const login = routeUrl(manifest.site.basePath, "-/login");
  const signIn = `${login}?next=${encodeURIComponent(context.actionUrl(request.action))}`;
  const remedies = {
    "sign-in":
      request.formType === null
        ? html`<p><a href="${signIn}">${say("sign_in")}</a></p>`
        : html`<p><a href="${login}" target="_blank">${say("sign_in_beside")}</a></p>`,
    confirm: checkbox("confirm", say("open_anyway"), false),
  };
  return problemsHtml(context, refused?.problems ?? [], refused?.remedy && remedies[refused.remedy]);
}

export function checkbox(name: string, label: string, isChecked: boolean): Html {
  return html`<label class="check"><input type="checkbox" name="${name}"${flag("checked", isChecked)}> ${label}</label>`;
}

export function textField(name: string, label: string, value: string, hint?: string, attributes: Fill = ""): Html {
  return html`<div class="field"><label for="-${name}">${label}</label>
    <input id="-${name}" name="${name}" value="${value}" dir="auto" autocomplete="off"${attributes}${hint && html` aria-describedby="-${name}-hint"`}>
    ${hint && html`<p class="hint" id="-${name}-hint">${hint}</p>`}</div>`;
}

/** `options` are values with their labels. */
export function selectField(
  name: string,
  label: string,
  value: string,
  options: readonly (readonly [string, string])[],
  attributes: Fill = "",
): Html {
  const items = options.map(
    ([each, text]) => html`<option value="${each}"${flag("selected", each === value)}>${text}</option>`,
  );
  return html`<div class="field"><label for="-${name}">${label}</label><select id="-${name}" name="${name}"${attributes}>${items}</select></div>`;
}

/** A browser drops a line break that follows the start tag, so one is added to protect the text's own. */
export function textArea(name: string, text: string, attributes: Fill): Html {
  return html`<textarea id="-${name}" name="${name}" dir="auto"${attributes}>\n${text}</textarea>`;
}

export function summaryField({ say, form }: FormContext): Html {
  return textField(
    "summary",
    say("summary"),
    form.get("summary"),
    undefined,
    html` maxlength="${MAX_SUMMARY_CHARACTERS}" placeholder="${say("summary_hint")}"`,
  );
}

export function filesField(context: FormContext): Html {
  const { say, form, request, manifest } = context;
  const limits = uploadLimits(context);
  const wereLost = form.uploads.length > 0 || request.isCutShort;
  return html`<div class="field"><label for="-files">${say("attach")}</label>
    <input id="-files" type="file" name="files" multiple aria-describedby="-files-hint" data-bytes="${manifest.editing?.uploadBytes}" data-count="${MAX_UPLOADS}" data-too-large="${say("upload_too_large", limits)}">
    <p class="hint" id="-files-hint">${say("attach_hint", limits)}${wereLost && html` <strong>${say("attach_again")}</strong>`}</p></div>`;
}

export function buttons({ say }: FormContext, main: Html, cancel: string): Html {
  return html`<div class="buttons">${main}<a class="button" href="${cancel}">${say("cancel")}</a></div>`;
}

/** Links to the page, and to each action that this person may take on it. */
export function tabsHtml(context: EditContext, page: Page): Html {
  const { say, request, manifest } = context;
  const isOffered = (action: (typeof TABS)[number]): boolean => {
    if (action !== "history" && !manifest.editing) return false;
    return action === "rules" ? context.canManage(page) : context.may(action, page.name);
  };
  const links = TABS.filter(isOffered).map(
    (action) =>
      html`<a href="${context.actionUrl(action, page.name)}"${action === request.action && html` aria-current="page"`}>${say(action)}</a>`,
  );
  return html`<nav class="tabs" aria-label="${say("this_page")}"><a href="${context.viewUrl(page)}">${say("read_page")}</a>${links}</nav>`;
}
