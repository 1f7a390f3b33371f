import { newFileFor } from "../../base/paths.js";
import { pageFile } from "../../changes/pages/page-file.js";
import { summaryWithPage } from "../../changes/pages/summary.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import { mergeEdit } from "../conflicts/merge-edit.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import { editFormHtml } from "../html/edit-form.js";
import { problemsHtml, refusalHtml } from "../html/parts.js";
import { withKeptFrontMatter } from "../kept-front-matter.js";
import { newPageText } from "../new-page.js";
import { preview } from "../preview.js";
import type { RestoredFile } from "../redaction/redacted-page.js";
import type { ProposedChange } from "../review.js";
import { requireNoErrors, save } from "../save.js";
import { isNameOfExcluded } from "../storable-paths.js";
import { requireFolderMeant, titledNameFrom } from "../titles.js";
import { parseTypedPage } from "../typed-page.js";
import { placeUploads, uploadedFiles, withUploadLinks } from "../uploads.js";
import type { Action } from "./action.js";
import { formPage, previewedName } from "./edit-page.js";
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
    if (context.form.has("readers_only")) return formPage(context, page, {});
    const file = page?.file ?? newFileFor(previewedName(context, context.form.line("name")).name);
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
  const { request, form, say } = context;
  const isPosted = request.formType !== null;
  const page = (isPosted ? form.has("base") : request.action === "edit") ? context.findPage() : undefined;
  if (page && !context.may("edit", page.name)) throw context.signedOut() ?? context.lacks(RIGHT_FOR.edit);
  if (page || (!form.has("base") && request.mayCreate)) return page;
  if (!isPosted) throw new PageNotFound();
  const refusal = form.has("base") ? new HttpError(410, say("page_gone")) : new HttpError(403, say("name_unavailable"));
  throw context.signedOut() ?? refusal;
}

async function saveEdit(context: EditContext, page: Page, sent: string): Promise<EditResponse> {
  const { form } = context;
  const { text: mine, typedLine } = withKeptFrontMatter(context, sent, form.text("base"));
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
    typed: { file: page.file, line: (line) => typedLine(file.typedLine(line)) },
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
  const { name, title } = titledNameFrom(context, form.line("name"));
  requireFolderMeant(context, form.line("name"));
  if (context.readable(name)) throw new HttpError(409, say("name_taken"));
  const isLeftOut = isNameOfExcluded(context, name);
  // A hidden page's name gets the same answer as a place where the person may not create pages.
  if (!context.mayCreate(name) || snapshot.pageNamed(name) || isLeftOut)
    throw new HttpError(403, say("name_unavailable"), request.caller ? undefined : "sign-in");

  const file = newFileFor(name);
  const uploads = placeUploads(context, file);
  const text = withUploadLinks(mine, uploads);
  const page = parseTypedPage(context, file, text);
  const whole = newPageText(context, page, text, title);
  return save(context, {
    files: new Map([
      ...uploadedFiles(uploads).set(file, pageFile(whole.text, snapshot.tree.get(file))),
      ...summaryWithPage(context.wiki, page, (other) => context.readable(other.name) !== undefined),
    ]),
    verb: "Create",
    page: name,
    to: context.viewUrl(page),
    done: say("done_create", { name: title ?? page.title }),
    undoTo: context.homeUrl(),
    typed: { file, line: whole.typedLine },
    genericRefusal: "name_unavailable",
  });
}
