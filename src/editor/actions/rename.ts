import { type Fill, html } from "../../base/html.js";
import { folderOfIndexPage } from "../../base/index-pages.js";
import { baseName, foldPath, type PageName } from "../../base/paths.js";
import { defaultTitle } from "../../base/url.js";
import { type PlannedMove, planMove } from "../../changes/move/move.js";
import { withNames } from "../../changes/move/names.js";
import { RIGHT_FOR } from "../../format/actions.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import type { Tree } from "../../model/tree.js";
import { ownLossWarnings } from "../access/confirm.js";
import { newReadersIn } from "../access/new-readers.js";
import { changesAccess, fingerprintOf, previewAccess } from "../access/preview.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { nameFieldsHtml } from "../html/name-fields.js";
import { buttons, checkbox, refusalHtml, summaryField, tabsHtml, textField } from "../html/parts.js";
import { foldersToCreateIn } from "../known-folders.js";
import { moveEffectsHtml } from "../moving/effects-html.js";
import { type Movable, moverOf, requireMovable } from "../moving/movable.js";
import { save, unchanged } from "../save.js";
import { isNameOfExcluded } from "../storable-paths.js";
import { isTitleOfName, makesFolder, requireFolderMeant, type TitledName, titledNameFrom } from "../titles.js";
import type { Action } from "./action.js";

/** The field that says which effects the person was shown. A program that leaves it out is asked only about new readers. */
const SEEN = "effects-seen";

/** Moving a page or a folder, with all that lies in it. */
export const rename: Action = {
  async show(context, refused) {
    return formPage(context, requireMovable(context), refusalHtml(context, refused), refused?.status);
  },

  async submit(context) {
    const { say, form, snapshot } = context;
    const movable = requireMovable(context);
    const { name: from, page } = movable;
    const typed = form.line("name");
    const named = typed === from ? { name: from, title: undefined } : titledNameFrom(context, typed, page);
    const to = named.name;
    const title = page && newTitleOf(context, page, named);
    if (to === from) return page && title ? retitle(context, page, title) : unchanged(context, movable.urlAs(from));
    if (form.get("do") !== "preview") requireFolderMeant(context, typed);
    requireFreeName(context, from, to);
    const move = await planMove(snapshot, {
      from,
      to,
      title,
      redirects: form.has("alias"),
      mover: await moverOf(context),
    });
    if (move.changesSite && !context.isSiteAdmin) throw new HttpError(403, say("named_by_rules"));
    return save(context, {
      files: move.files,
      moves: move.moves,
      verb: "Rename",
      message: `Rename ${from} to ${to}`,
      page: to,
      to: movable.urlAs(to),
      done: say("done_rename", { from, to }),
      undoTo: movable.urlAs(from),
      genericRefusal: "cannot_move",
      confirm: (_, head, { isFinal }) => askFirst(context, movable, move, head, isFinal),
    });
  },
};

/** Undefined if it stays. A page that only changes its folder keeps its title, and so does one whose name is no spelling of it. */
function newTitleOf({ form, wiki }: EditContext, page: Page, { name, title }: TitledName): string | undefined {
  const typed = form.line("title");
  if (typed !== "" && typed !== page.title) return typed;
  const followsName = baseName(name) !== baseName(page.name) && isTitleOfName(page);
  const wanted = title ?? (followsName ? defaultTitle(baseName(name), wiki.settings.links) : undefined);
  return wanted === page.title ? undefined : wanted;
}

function retitle(context: EditContext, page: Page, title: string): Promise<EditResponse> | EditResponse {
  const { say, form, wiki } = context;
  if (!context.may("edit", page.name)) throw context.lacks(RIGHT_FOR.edit);
  if (form.get("do") === "preview")
    return formPage(context, requireMovable(context), html`<p class="notice">${say("retitle_only")}</p>`);
  const text = withNames(page, context.textOf(page), { name: page.name, aliases: [], title }, wiki.settings);
  const to = context.viewUrl(page);
  const done = say("done_rename", { from: page.title, to: title });
  return save(context, { files: context.rewrite(page, text), verb: "Edit", page: page.name, to, done, undoTo: to });
}

function isInside(path: string, folder: PageName): boolean {
  return foldPath(path).startsWith(`${foldPath(folder)}/`);
}

/** A hidden page's name gets the same answer as a place where the person may not create pages. */
function requireFreeName(context: EditContext, from: PageName, to: PageName): void {
  const { say, snapshot } = context;
  if (isInside(to, from)) throw new HttpError(422, say("into_itself"));
  const isLeftOut = isNameOfExcluded(context, to);
  if (foldPath(to) === foldPath(from)) return;
  if (context.readable(to)) throw new HttpError(409, say("name_taken"));
  if (snapshot.pageNamed(to) || isLeftOut || !context.mayCreate(to)) throw new HttpError(403, say("name_unavailable"));
}

/** The form with what the move would do, if the person asked for that, or if it does more than they may expect. */
async function askFirst(
  context: EditContext,
  movable: Movable,
  move: PlannedMove,
  head: Tree,
  isFinal: boolean,
): Promise<EditResponse | undefined> {
  const { form, say } = context;
  const access = await previewAccess(context, head);
  const seen = fingerprintOf(access);
  const isCheck = form.get("do") === "preview";
  const loses =
    (form.has("alias") && move.stranded.length > 0) ||
    move.leftMenu.length > 0 ||
    (context.isSiteAdmin && move.lapsed.length > 0);
  const isConfirmed = form.has("confirm") && (!form.has(SEEN) || form.get(SEEN) === seen);
  const newReaders = await newReadersIn(context, head);
  const mustConfirm = form.has(SEEN) ? changesAccess(access) || loses || isFinal : newReaders.length > 0;
  if (!isCheck && (!mustConfirm || isConfirmed)) return undefined;

  const hasChanged = !isCheck && form.get(SEEN) !== "" && form.get(SEEN) !== seen;
  const problems = [
    ...(hasChanged ? [{ cause: say("effects_changed") }] : []),
    ...newReaders.slice(0, 1),
    ...ownLossWarnings(context, access, isFinal).map((cause) => ({ cause })),
    { cause: say("move_check_first") },
  ];
  const question = mustConfirm && refusalHtml(context, new HttpError(409, problems, "confirm"));
  const notices = html`${moveEffectsHtml(context, move, access)}${question}`;
  return formPage(context, movable, notices, isCheck ? 200 : 409, seen);
}

function formPage(
  context: EditContext,
  { name, page, urlAs }: Movable,
  notices: Fill,
  status = 200,
  seen = "",
): EditResponse {
  const { say, form, request, wiki } = context;
  const submit = html`<button class="button primary">${say("rename")}</button>
    <button class="button" name="do" value="preview">${say("move_check")}</button>`;
  const hint = say(page ? "rename_hint" : "rename_folder_hint");
  const typed = form.has("name") ? form.get("name") : name;
  const folders = foldersToCreateIn(context).filter((folder) => !isInside(`${folder.name}/`, name));
  // Also for "Why?" at `Why`, since no other name would take the question mark away.
  const hasOwnTitle =
    page?.role === "page" &&
    page.title !== defaultTitle(baseName(name), wiki.settings.links) &&
    context.may("edit", name);
  const title =
    hasOwnTitle &&
    textField("title", say("rename_own_title"), form.get("title") || page.title, say("rename_own_title_hint"));
  const content = html`${page && tabsHtml(context, page)}<form class="editor brief" method="post">
    ${page && folderOfferHtml(context, page)}${title}
    ${nameFieldsHtml(context, { name: typed, folders, makesFolder: makesFolder(context, typed) }, say("new_name"), hint)}
    ${checkbox("alias", say("keep_old_name"), request.formType === null || form.has("alias"))}
    <input type="hidden" name="${SEEN}" value="${seen}">
    ${notices}${summaryField(context)}${buttons(context, submit, urlAs(name))}</form>`;
  return context.page(say("rename_title", { name: page?.title ?? name }), content, status);
}

/** A folder's index page is shown in place of its list, which has this button otherwise. */
function folderOfferHtml(context: EditContext, { name }: Page): Fill {
  const { say, wiki } = context;
  const folder = folderOfIndexPage(name, wiki.settings.generator);
  if (!folder) return null;
  return html`<div class="notice"><p>${say("rename_index", { folder })}</p>
    <a class="button" href="${context.actionUrl("rename", folder)}">${say("rename_folder")}</a></div>`;
}
