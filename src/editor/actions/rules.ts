import { CommandError } from "../../base/diagnostic.js";
import { html } from "../../base/html.js";
import { checkRules, problemsAfter } from "../../changes/checks.js";
import { openPage } from "../../changes/pages/page-file.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { ownPublicationOf, type Page } from "../../model/page.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { tabsHtml } from "../html/parts.js";
import { rulesFormHtml } from "../html/rules-form.js";
import { listFields, NAMED_ACL_FIELD, OWNER_FIELD, type RuleField } from "../rule-fields.js";
import { save } from "../save.js";
import type { Action } from "./action.js";

/** Changes a page's own ACL, owner and draft flag. Only the fields that were changed are written. */
export const rules: Action = {
  async show(context, refused) {
    const page = manageablePage(context);
    const content = html`${tabsHtml(context, page)}${rulesFormHtml(context, page, refused)}`;
    return context.page(context.say("rules_title", { name: page.title }), content, refused?.status);
  },

  async submit(context) {
    const page = manageablePage(context);
    const files = context.rewrite(page, applyChangedFields(context, page).text);
    // `lenient` forgives old typos, and must not let a new one lift a restriction.
    const typos = context.wiki.settings.lenient ? await problemsAfter(context.wiki, files, checkRules) : [];
    const own = typos.filter((typo) => typo.file === page.file).map(({ cause, fix }) => ({ cause, fix }));
    if (own.length > 0) throw new HttpError(422, own);
    const message = `Change who may do what on ${page.name}`;
    return save(context, {
      files,
      verb: "Rules",
      message,
      page: page.name,
      to: context.viewUrl(page),
      done: context.say("done_rules", { name: page.title }),
      // An owner may narrow the rules, and not widen them again.
      undoTo: context.may("rules", page.name) ? context.viewUrl(page) : undefined,
    });
  },
};

function manageablePage(context: EditContext): Page {
  const page = context.requirePage();
  if (!context.canManage(page)) throw context.lacks(RIGHT_FOR.rules);
  return page;
}

function applyChangedFields(context: EditContext, page: Page): RuleFile {
  const { form, wiki, say } = context;
  const isChanged = ({ name }: RuleField): boolean => form.has(name) && form.line(name) !== form.line(`was-${name}`);
  const lists = listFields(wiki.settings.dialect).filter(isChanged);
  if (form.line("acl") !== "" && lists.some(({ name }) => form.line(name) !== ""))
    throw new HttpError(422, say("named_or_lists"));
  let file = openPage(page, context.textOf(page), wiki.settings);
  try {
    for (const field of [
      ...[NAMED_ACL_FIELD, OWNER_FIELD].filter(isChanged),
      ...(form.line("acl") === "" ? lists : []),
    ]) {
      field.write(file, form.line(field.name));
      // The edit may have moved the line on which the body starts.
      file = openPage(page, file.text, wiki.settings);
    }
    const { draft } = ownPublicationOf(page);
    if (form.has("draft") && !form.get("was-draft") && !draft) file.set(["draft"], "true");
    if (!form.has("draft") && form.get("was-draft") && draft) file.delete([draft.key]);
    return file;
  } catch (error) {
    if (error instanceof CommandError) throw new HttpError(422, say("front_matter_by_hand"));
    throw error;
  }
}
