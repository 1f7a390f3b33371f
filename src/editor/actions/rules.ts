import { CommandError } from "../../base/diagnostic.js";
import { flag, type Html, html } from "../../base/html.js";
import { problemsAfter } from "../../changes/checks.js";
import { openPage } from "../../changes/pages/page-file.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { Page } from "../../model/page.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { buttons, checkbox, refusalHtml, selectField, summaryField, tabsHtml, textField } from "../html/parts.js";
import { namedAcls } from "../new-page.js";
import { listFields, NAMED_ACL_FIELD, OWNER_FIELD, type RuleField } from "../rule-fields.js";
import { save } from "../save.js";
import type { Action } from "./action.js";

/** Changes a page's own ACL, owner and draft flag. Only the fields that were changed are written. */
export const rules: Action = {
  async show(context, refused) {
    const { say, form, wiki } = context;
    const page = keptPage(context);
    const { dialect } = wiki.settings;
    const file = openPage(page, context.textOf(page));
    const was = (name: string, now: string): string => (form.has(`was-${name}`) ? form.get(`was-${name}`) : now);
    const remembered = (name: string, now: string): Html =>
      html`<input type="hidden" name="was-${name}" value="${was(name, now)}">`;
    const choice = dialect.form.namedAcls;
    const isNamed = choice !== null && !choice.isRequired && NAMED_ACL_FIELD.read(file) !== "";
    const presentIn = (field: RuleField): string =>
      isNamed && ![NAMED_ACL_FIELD, OWNER_FIELD].includes(field) ? "" : field.read(file);
    const valueIn = (field: RuleField): string => (form.has(field.name) ? form.get(field.name) : presentIn(field));
    const input = (field: RuleField): Html =>
      html`${textField(field.name, say(field.label), valueIn(field))}${remembered(field.name, presentIn(field))}`;

    const builtIn = new Map(choice?.builtIn.map(({ name, label }) => [name, say(label)]));
    const names = [...new Set([...builtIn.keys(), ...namedAcls(context), NAMED_ACL_FIELD.read(file)])].filter(Boolean);
    const options = names.map((name) => [name, builtIn.get(name) ?? name] as const);
    const named = choice && [
      selectField("acl", say("rules_named"), valueIn(NAMED_ACL_FIELD), [
        ["", choice.isRequired ? "…" : say("rules_own")],
        ...options,
      ]),
      remembered("acl", NAMED_ACL_FIELD.read(file)),
    ];
    const lists = listFields(dialect);
    const rare = lists.filter(({ isRare }) => isRare);
    const content = html`${tabsHtml(context, page)}<form class="editor brief" method="post">${refusalHtml(context, refused)}
      <p>${say(dialect.form.hint)} ${context.can(page.name, "admin") ? html`<a href="${context.actionUrl("access", page.name)}">${say("access_table")}</a>` : say("rules_hint_owner")}</p>
      ${named}${lists.filter(({ isRare }) => !isRare).map(input)}
      ${rare.length > 0 && html`<details${flag("open", rare.some(valueIn))}><summary>${say("rules_more")}</summary>${rare.map(input)}</details>`}
      ${input(OWNER_FIELD)}${checkbox("draft", say("rules_draft"), refused ? form.has("draft") : Boolean(page.draft))}${remembered("draft", page.draft ? "on" : "")}
      ${summaryField(context)}${buttons(context, html`<button class="button primary">${say("save")}</button>`, context.viewUrl(page))}</form>`;
    return context.page(say("rules_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const page = keptPage(context);
    const files = context.rewrite(page, changed(context, page).text);
    // `lenient` forgives old typos, and must not let a new one lift a restriction.
    const typos = context.wiki.settings.lenient ? await problemsAfter(context.wiki, files) : [];
    const own = typos.filter((typo) => typo.file === page.file).map(({ cause, fix }) => ({ cause, fix }));
    if (own.length > 0) throw new HttpError(422, own);
    const message = `Change who may do what on ${page.name}`;
    return save(context, {
      files,
      verb: "Rules",
      message,
      page: page.name,
      to: context.viewUrl(page),
    });
  },
};

function keptPage(context: EditContext): Page {
  const page = context.requirePage();
  if (!context.canManage(page)) throw context.lacks(RIGHT_FOR.rules);
  return page;
}

function changed(context: EditContext, page: Page): RuleFile {
  const { form, wiki, say } = context;
  const isChanged = ({ name }: RuleField): boolean => form.has(name) && form.line(name) !== form.line(`was-${name}`);
  const lists = listFields(wiki.settings.dialect).filter(isChanged);
  if (form.line("acl") !== "" && lists.some(({ name }) => form.line(name) !== ""))
    throw new HttpError(422, say("named_or_lists"));
  let file = openPage(page, context.textOf(page));
  try {
    for (const field of [
      ...[NAMED_ACL_FIELD, OWNER_FIELD].filter(isChanged),
      ...(form.line("acl") === "" ? lists : []),
    ]) {
      field.write(file, form.line(field.name));
      file = openPage(page, file.text);
    }
    if (form.has("draft") && !form.get("was-draft") && !page.draft) file.set(["draft"], "true");
    if (!form.has("draft") && form.get("was-draft") && page.draft) file.delete([page.draft.key]);
    return file;
  } catch (error) {
    if (error instanceof CommandError) throw new HttpError(422, say("front_matter_by_hand"));
    throw error;
  }
}
