import { html } from "../../base/html.js";
import { baseName, folderOf, inFolder, newFileFor } from "../../base/paths.js";
import { pageFile } from "../../changes/pages/page-file.js";
import { summaryWithPage } from "../../changes/pages/summary.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import { mergeEdit } from "../conflicts/merge-edit.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import type { FormContext } from "../form-context.js";
import { type EditFormState, editFormHtml } from "../html/edit-form.js";
import { checkbox, problemsHtml, refusalHtml, selectField, tabsHtml } from "../html/parts.js";
import { pageNameFrom } from "../names.js";
import { becomesOwner, namedAcls, withInitialRules } from "../new-page.js";
import { preview } from "../preview.js";
import { asTyped, type RestoredFile } from "../redaction/redacted-page.js";
import type { ProposedChange } from "../review.js";
import { requireNoErrors, save } from "../save.js";
import { isNameOfExcluded } from "../storable-paths.js";
import { parseTypedPage } from "../typed-page.js";
import { placeUploads, uploadedFiles, withUploadLinks } from "../uploads.js";
import type { Action } from "./action.js";
import { refuseUnrestored } from "./shown-text.js";

/** Editing a page, and creating one. The name of a hidden page gets the same form as a name that is free. */
export const edit: Action = {
  async show(context, refused) {
    const page = editedPage(context);
    return formPage(context, page, { notices: refusalHtml(context, refused) }, refused?.status);
  },

  async submit(context) {
    const page = editedPage(context);
    const text = context.form.text("text");
    if (context.form.get("do") !== "preview") return page ? saveEdit(context, page, text) : create(context, text);
    const file = page?.file ?? newFileFor(pageNameFrom(context, context.form.line("name") || "Page"));
    const { content, problems } = await preview(context, {
      ...parseTypedPage(context, file, text),
      ...(page && { owner: page.owner }),
    });
    return formPage(context, page, { preview: content, notices: problemsHtml(context, problems) });
  },

  showUnsaved(context, refused) {
    const { form, say, request } = context;
    // If the page has gone, the text can still be saved as a new one.
    const base = form.has("base") && refused.status !== 410 ? form.text("base") : null;
    const fields = {
      text: form.get("text"),
      base,
      name: form.get("name") || request.name,
      cancel: context.homeUrl(),
      mayUpload: true,
    };
    return context.page(
      say("not_saved"),
      editFormHtml(context, { ...fields, notices: refusalHtml(context, refused) }),
      refused.status,
    );
  },
};

/** Undefined for a new page. A posted form is for an existing page if it has a `base`. */
function editedPage(context: EditContext): Page | undefined {
  const { request, form } = context;
  const isPosted = request.formType !== null;
  const page = (isPosted ? form.has("base") : request.action === "edit") ? context.findPage() : undefined;
  if (page && !context.may("edit", page.name)) throw context.lacks(RIGHT_FOR.edit);
  if (page || (!form.has("base") && request.mayCreate)) return page;
  if (!isPosted) throw new PageNotFound();
  if (!form.has("base"))
    throw new HttpError(403, context.say("name_unavailable"), request.caller ? undefined : "sign-in");
  throw request.caller ? new HttpError(410, context.say("page_gone")) : context.lacks(RIGHT_FOR.edit);
}

function formPage(
  context: EditContext,
  page: Page | undefined,
  more: Partial<EditFormState>,
  status = 200,
): EditResponse {
  const { form, say } = context;
  if (!page) {
    const name = form.has("name") ? form.get("name") : suggestedName(context);
    const fields = { text: form.get("text"), base: null, name, cancel: context.homeUrl(), mayUpload: true };
    return context.page(
      say("new"),
      editFormHtml(context, { ...fields, options: newPageOptions(context), ...more }),
      status,
    );
  }
  const base = form.has("base") ? form.text("base") : context.redact(page).shown;
  const text = form.has("text") ? form.get("text") : base;
  const fields = {
    text,
    base,
    name: page.name,
    cancel: context.viewUrl(page),
    mayUpload: context.may("files", page.name),
  };
  const content = html`${tabsHtml(context, page)}${editFormHtml(context, { ...fields, ...more })}`;
  return context.page(say("edit_title", { name: page.title }), content, status);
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

async function saveEdit(context: EditContext, page: Page, mine: string): Promise<EditResponse> {
  const { form } = context;
  const redacted = context.redact(page);
  const merged = await mergeEdit(context, page, { mine, base: form.text("base"), latest: redacted.shown });
  if ("conflicts" in merged) return formPage(context, page, { notices: merged.conflicts }, 409);
  if (form.uploads.length > 0 && !context.may("files", page.name)) throw context.lacks(RIGHT_FOR.files);

  const uploads = placeUploads(context, page.file);
  const text = withUploadLinks(merged.text, uploads);
  const typed = parseTypedPage(context, page.file, text);
  // Only someone who may change the rules is shown them, so anyone else has typed these.
  if ((typed.acl || typed.owner || typed.draft || typed.schedule) && !context.canManage(page))
    throw context.lacks(RIGHT_FOR.rules);
  const changeTo = (file: RestoredFile): ProposedChange => ({
    files: new Map([...uploadedFiles(uploads), ...context.rewrite(page, file.text)]),
    page: page.name,
    typed: { file: page.file, line: file.typedLine },
  });
  const restored = redacted.restore(text);
  const to = context.viewUrl(page);
  if (restored) return save(context, { ...changeTo(restored), verb: "Edit", to, undoTo: to });
  // An error in what was typed can be why the hidden text has no place. It must read as it does if nothing is hidden.
  const bare = redacted.withoutHiddenBody(text);
  if (bare) await requireNoErrors(context, changeTo(bare));
  return refuseUnrestored(context);
}

async function create(context: EditContext, mine: string): Promise<EditResponse> {
  const { form, say, snapshot, request } = context;
  const name = pageNameFrom(context, form.line("name"));
  if (context.readable(name)) throw new HttpError(409, say("name_taken"));
  const isLeftOut = isNameOfExcluded(context, name);
  // A hidden page's name gets the same answer as a place where the person may not create pages.
  if (!context.mayCreate(name) || snapshot.pageNamed(name) || isLeftOut)
    throw new HttpError(403, say("name_unavailable"), request.caller ? undefined : "sign-in");

  const file = newFileFor(name);
  const uploads = placeUploads(context, file);
  const text = withUploadLinks(mine, uploads);
  const page = parseTypedPage(context, file, text);
  const whole = becomesOwner(context) ? withInitialRules(context, page, text) : asTyped(text);
  return save(context, {
    files: new Map([
      ...uploadedFiles(uploads).set(file, pageFile(whole.text, snapshot.tree.get(file))),
      ...summaryWithPage(context.wiki, page, (other) => context.readable(other.name) !== undefined),
    ]),
    verb: "Create",
    page: name,
    to: context.viewUrl(page),
    done: say("done_create", { name }),
    undoTo: context.homeUrl(),
    typed: { file, line: whole.typedLine },
    genericRefusal: "name_unavailable",
  });
}
