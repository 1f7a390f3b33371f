import { html } from "../../base/html.js";
import { baseName, folderOf, inFolder } from "../../base/paths.js";
import type { Answer } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import type { Sitting } from "../edit-context.js";
import { Missing, Refused } from "../errors.js";
import type { Call } from "../form-context.js";
import { conflictsHtml, type EditForm, editFormHtml } from "../html/edit-form.js";
import { checkbox, problemsHtml, refusalHtml, selectField, tabsHtml } from "../html/parts.js";
import { merge } from "../merge.js";
import { pageNameFrom } from "../names.js";
import { namedAcls, withFirstRules, wouldOwn } from "../new-page.js";
import { Draft } from "../pending-commit.js";
import { preview, typedPage } from "../preview.js";
import { asTyped, type Restored } from "../redaction/redacted-page.js";
import { save } from "../save.js";
import { attach, withLinksTo } from "../uploads.js";
import type { Action } from "./action.js";

/** Editing a page, and making one. Until it is sent, the form for a hidden page's name is the form for a free one. */
export const edit: Action = {
  async show(sitting, refused) {
    const page = subjectOf(sitting);
    return formFor(sitting, page, { notices: refusalHtml(sitting, refused) }, refused?.status);
  },

  async submit(sitting) {
    const page = subjectOf(sitting);
    const text = sitting.form.text("text");
    if (sitting.form.get("do") !== "preview") return page ? saveEdit(sitting, page, text) : create(sitting, text);
    const file = page?.file ?? `${pageNameFrom(sitting, sitting.form.line("name") || "Page")}.md`;
    const { content, problems } = await preview(sitting, {
      ...typedPage(sitting, file, text),
      ...(page && { owner: page.owner }),
    });
    return formFor(sitting, page, { preview: content, notices: problemsHtml(sitting, problems) });
  },

  giveBack(call, refused) {
    const { form, say, question } = call;
    // If the page has gone, the text can still be saved as a new one.
    const base = form.has("base") && refused.status !== 410 ? form.text("base") : null;
    const fields = {
      text: form.get("text"),
      base,
      name: form.get("name") || question.name,
      cancel: call.pageUrl(""),
      mayUpload: true,
    };
    return call.page(
      say("not_saved"),
      editFormHtml(call, { ...fields, notices: refusalHtml(call, refused) }),
      refused.status,
    );
  },
};

/** Undefined for a new page. */
function subjectOf(sitting: Sitting): Page | undefined {
  const { question, form } = sitting;
  const isPosted = question.formType !== null;
  const page = (isPosted ? form.has("base") : question.action === "edit") ? sitting.findPage() : undefined;
  if (page && !sitting.holds(page.name, "write")) throw sitting.lacks("write");
  if (page || (!form.has("base") && question.mayCreate)) return page;
  if (!isPosted) throw new Missing();
  if (!form.has("base"))
    throw new Refused(403, sitting.say("name_unavailable"), question.caller ? undefined : "sign-in");
  throw question.caller ? new Refused(410, sitting.say("page_gone")) : sitting.lacks("write");
}

function formFor(sitting: Sitting, page: Page | undefined, more: Partial<EditForm>, status = 200): Answer {
  const { form, say } = sitting;
  if (!page) {
    const name = form.has("name") ? form.get("name") : suggestedName(sitting);
    const fields = { text: form.get("text"), base: null, name, cancel: sitting.pageUrl(""), mayUpload: true };
    return sitting.page(
      say("new"),
      editFormHtml(sitting, { ...fields, options: newPageOptions(sitting), ...more }),
      status,
    );
  }
  const base = form.has("base") ? form.text("base") : sitting.veilOf(page).shown;
  const text = form.has("text") ? form.get("text") : base;
  const fields = {
    text,
    base,
    name: page.name,
    cancel: sitting.viewUrl(page),
    mayUpload: sitting.holds(page.name, "upload"),
  };
  const content = html`${tabsHtml(sitting, page)}${editFormHtml(sitting, { ...fields, ...more })}`;
  return sitting.page(say("edit_title", { name: page.title }), content, status);
}

/** In a vault a hyphen is shown as one, and the link that led here most likely had a space. */
function suggestedName({ question: { action, name }, manifest }: Call): string {
  if (action === "new") return name && `${name}/`;
  return manifest.site.links === "obsidian"
    ? inFolder(folderOf(name), baseName(name).replace(/(?<=\D)-|-(?=\D)/g, " "))
    : name;
}

function newPageOptions(sitting: Sitting): EditForm["options"] {
  const { form, say, wiki } = sitting;
  const acls = namedAcls(sitting).map((name) => [name, name] as const);
  return (
    wouldOwn(sitting) && [
      wiki.settings.dialect === "yakibiki" &&
        selectField("acl", say("rules_named"), form.get("acl"), [["", "…"], ...acls]),
      checkbox("draft", say("rules_draft"), form.has("draft")),
    ]
  );
}

async function saveEdit(sitting: Sitting, page: Page, mine: string): Promise<Answer> {
  const { form } = sitting;
  const veil = sitting.veilOf(page);
  const merged = merge(mine, form.text("base"), veil.shown, (id) => form.get(`choice-${id}`));
  if (!merged.isSettled) return formFor(sitting, page, { notices: conflictsHtml(sitting, merged.conflicts) }, 409);
  if (form.uploads.length > 0 && !sitting.holds(page.name, "upload")) throw sitting.lacks("upload");

  const draft = new Draft(sitting);
  const text = withLinksTo(merged.text, attach(sitting, draft, page.file));
  const typed = typedPage(sitting, page.file, text);
  if ((typed.acl || typed.owner || typed.draft) && !sitting.keeps(page)) throw sitting.lacks("admin");
  const restored = restore(sitting, page, text);
  if (text !== veil.shown) draft.putText(page.file, restored.text);
  const lines = { file: page.file, line: restored.typedLine };
  return save(sitting, { draft, verb: "Edit", page: page.name, to: sitting.viewUrl(page), typed: lines });
}

/** The page's file, with `text` in place of what this person is shown of it. */
export function restore(sitting: Sitting, page: Page, text: string, veil = sitting.veilOf(page)): Restored {
  const restored = veil.restore(text);
  if (!restored) throw new Refused(403, sitting.say("change_refused"));
  return restored;
}

async function create(sitting: Sitting, mine: string): Promise<Answer> {
  const { form, say, snapshot, question } = sitting;
  const name = pageNameFrom(sitting, form.line("name"));
  if (sitting.readable(name)) throw new Refused(409, say("name_taken"));
  // One answer for a name that a hidden page holds and for a place that is not theirs.
  const mayCreate = sitting.passes(sitting.wiki.rules.guard(name, "create")) && !snapshot.pageNamed(name);
  if (!mayCreate) throw new Refused(403, say("name_unavailable"), question.caller ? undefined : "sign-in");

  const file = `${name}.md`;
  const draft = new Draft(sitting);
  const text = withLinksTo(mine, attach(sitting, draft, file));
  const page = typedPage(sitting, file, text);
  const whole = wouldOwn(sitting) ? withFirstRules(sitting, page, text) : asTyped(text);
  draft.putText(file, whole.text);
  const typed = { file, line: whole.typedLine };
  return save(sitting, {
    draft,
    verb: "Create",
    page: name,
    to: sitting.viewUrl(page),
    typed,
    vaguely: "name_unavailable",
  });
}
