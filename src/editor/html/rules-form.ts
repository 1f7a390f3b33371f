import { flag, type Html, html } from "../../base/html.js";
import { openPage } from "../../changes/pages/page-file.js";
import { ownPublicationOf, type Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { namedAcls } from "../new-page.js";
import { listFields, NAMED_ACL_FIELD, OWNER_FIELD, type RuleField } from "../rule-fields.js";
import { buttons, checkbox, selectField, summaryField, textField } from "./parts.js";

/** Each field has a hidden twin, `was-NAME`, with its first value. That tells which fields the person changed. */
export function ruleListsHtml(context: EditContext, page: Page, isMain: boolean): Html {
  const { say, form, wiki } = context;
  const { dialect } = wiki.settings;
  const file = openPage(page, context.textOf(page), wiki.settings);
  const was = (name: string, now: string): string => (form.has(`was-${name}`) ? form.get(`was-${name}`) : now);
  const firstValueField = (name: string, now: string): Html =>
    html`<input type="hidden" name="was-${name}" value="${was(name, now)}">`;
  const namedAclChoice = dialect.form.namedAcls;
  // The lists stay empty while the page uses a named ACL.
  const isNamed = namedAclChoice !== null && !namedAclChoice.isRequired && NAMED_ACL_FIELD.read(file) !== "";
  const storedIn = (field: RuleField): string =>
    isNamed && ![NAMED_ACL_FIELD, OWNER_FIELD].includes(field) ? "" : field.read(file);
  const valueIn = (field: RuleField): string => (form.has(field.name) ? form.get(field.name) : storedIn(field));
  const input = (field: RuleField): Html =>
    html`${textField(field.name, say(field.label), valueIn(field))}${firstValueField(field.name, storedIn(field))}`;

  const builtIn = new Map(namedAclChoice?.builtIn.map(({ name, label }) => [name, say(label)]));
  const names = [...new Set([...builtIn.keys(), ...namedAcls(context), NAMED_ACL_FIELD.read(file)])].filter(Boolean);
  const options = names.map((name) => [name, builtIn.get(name) ?? name] as const);
  const named = namedAclChoice && [
    selectField("acl", say("rules_named"), valueIn(NAMED_ACL_FIELD), [
      ["", namedAclChoice.isRequired ? "…" : say("rules_own")],
      ...options,
    ]),
    firstValueField("acl", NAMED_ACL_FIELD.read(file)),
  ];
  const isPosted = context.request.formType !== null && ["", "lists"].includes(form.get("do"));
  const lists = listFields(dialect);
  const rare = lists.filter(({ isRare }) => isRare);
  return html`<details class="lists"${flag("open", isMain || isPosted)}><summary>${say("rules_lists")}</summary>
    <p class="hint">${say(dialect.form.hint)}</p>
    ${named}${lists.filter(({ isRare }) => !isRare).map(input)}
    ${rare.length > 0 && html`<details${flag("open", rare.some(valueIn))}><summary>${say("rules_more")}</summary>${rare.map(input)}</details>`}
    ${input(OWNER_FIELD)}${checkbox("draft", say("rules_draft"), isPosted ? form.has("draft") : Boolean(ownPublicationOf(page).draft))}${firstValueField("draft", ownPublicationOf(page).draft ? "on" : "")}
    ${summaryField(context)}${buttons(context, html`<button class="button primary" name="do" value="lists">${say("share_continue")}</button>`, context.viewUrl(page))}</details>`;
}
