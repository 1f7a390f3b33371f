import { type Fill, type Html, html } from "../../base/html.js";
import { type FilePath, foldPath, type PageName, pageNameOf } from "../../base/paths.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { roleOf } from "../../model/file-roles.js";
import type { TreeFile } from "../../model/tree.js";
import { pagesWith } from "../../policy/past/restored-files.js";
import { confirmNewReaders } from "../access/new-readers.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { didBuild } from "../history/built.js";
import { bylineHtml, pagedList } from "../html/commit-lists.js";
import { buttons, refusalHtml } from "../html/parts.js";
import { save } from "../save.js";
import { type DeletedPage, deletedPages } from "../undo/deleted-pages.js";
import { removedNamesIn } from "../undo/removed-names.js";
import type { Action } from "./action.js";

/** The list of deleted pages. `?name=Page` shows one, and posting to that restores it. */
export const deleted: Action = {
  async show(context, refused) {
    if (context.query.has("name")) return showOne(context, await requireDeleted(context), refused);
    if (refused) throw refused;
    const { say } = context;
    const list = await pagedList(context, deletedPages(context), (each) => rowHtml(context, each));
    const content = html`<p>${say("deleted_hint")}</p>${list ?? html`<p class="muted">${say("no_deleted")}</p>`}`;
    return context.page(say("deleted"), content);
  },

  async submit(context) {
    const { say, repository, snapshot } = context;
    const found = await requireDeleted(context);
    const name = nameOf(context, found.file);
    if (context.readable(name)) throw new HttpError(409, say("restore_name_taken"));
    if (snapshot.pageNamed(name)) throw new HttpError(403, say("name_unavailable"));
    const files = new Map([...found.files, ...(await belongingsOf(context, found))]);
    const removed = context.isSiteAdmin ? await removedNamesIn(context, files, found.earlier) : undefined;
    return save(context, {
      files: new Map([...files, ...(removed?.files ?? [])]),
      restores: { commit: found.earlier, files: await repository.list(found.earlier) },
      verb: "Restore",
      page: name,
      to: context.viewUrl({ name, role: found.page.role }),
      done: say("done_restore", { name: found.page.title }),
      undoTo: context.actionUrl("deleted"),
      // An error may quote a line that they are not shown.
      typed: { file: context.wiki.paths.inWiki(found.file), line: () => undefined },
      genericRefusal: "cannot_restore",
      confirm: confirmNewReaders(removed?.names.map((name) => ({ cause: say("restore_adds_name", { name }) }))),
    });
  },
};

function rowHtml(context: EditContext, found: DeletedPage): Html {
  const { say } = context;
  const { page, file, version } = found;
  const name = nameOf(context, file);
  const url = `${context.actionUrl("deleted")}?${new URLSearchParams({ name, version })}`;
  const restore = context.readable(name)
    ? html`<span class="badge">${say("name_in_use")}</span>`
    : html`<form method="post" action="${url}"><button class="button" aria-label="${say("restore_named", { name: page.title })}">${say("restore")}</button></form>`;
  return html`<li class="deleted"><div><a href="${url}" dir="auto">${page.title}</a>${aboutHtml(context, found)}</div>${restore}</li>`;
}

async function showOne(context: EditContext, found: DeletedPage, refused?: HttpError): Promise<EditResponse> {
  const { say } = context;
  const { page, earlier, shown, maySeeHistory } = found;
  const isShown = maySeeHistory && (context.isSiteAdmin || (await didBuild(context, earlier, page)));
  const button = html`<button class="button primary">${say("restore")}</button>`;
  const content = html`<form class="editor brief" method="post">${aboutHtml(context, found)}${refusalHtml(context, refused)}
    <p>${say("restore_hint")}</p>${buttons(context, button, context.actionUrl("deleted"))}
    ${isShown && html`<pre class="source" dir="auto">${shown}</pre>`}</form>`;
  return context.page(say("restore_named", { name: page.title }), content, refused?.status);
}

function aboutHtml(context: EditContext, { page, file, deletion, maySeeHistory }: DeletedPage): Html {
  const name = nameOf(context, file);
  const parts: Fill[] = [
    ...(name === page.title ? [] : [html`<bdi>${name}</bdi>`]),
    ...(maySeeHistory ? [html`${context.say("deleted_by")} ${bylineHtml(context, deletion)}`] : []),
  ];
  return html`<p class="hint">${parts.map((part, index) => [index > 0 && " · ", part])}</p>`;
}

/** Without a `version`, the last page of that name. One that they may not see is answered as one that never was. */
async function requireDeleted(context: EditContext): Promise<DeletedPage> {
  const { query, form } = context;
  const [key, version] = [foldPath(query.get("name") ?? form.line("name")), query.get("version")];
  for await (const found of deletedPages(context, (file) => foldPath(nameOf(context, file)) === key)) {
    if (version === null || found.version === version) return found;
  }
  throw new HttpError(404, context.say("not_deleted"));
}

/** The comments and attachments that went with a page. A file that has since taken the place of one stays. */
async function belongingsOf(
  context: EditContext,
  { file, deletion, earlier }: DeletedPage,
): Promise<Map<FilePath, TreeFile>> {
  const { repository, snapshot, wiki } = context;
  const [before, after] = [await context.snapshotAt(earlier), await repository.list(deletion.id)];
  const { paths, listing } = before.wiki;
  const page = before.pageAt(paths.inWiki(file));
  const belongings = new Map<FilePath, TreeFile>();
  for (const path of [...listing.comment, ...listing.attachment]) {
    const [stored, old] = [paths.inRepository(path), before.tree.get(path)];
    const hasGone = roleOf(path) === "comment" || !after.has(stored);
    if (!page || old?.kind !== "file" || !hasGone || snapshot.stored.has(stored)) continue;
    if ((await pagesWith(before, path)).includes(page)) belongings.set(wiki.paths.inWiki(stored), old);
  }
  return belongings;
}

function nameOf({ wiki }: EditContext, file: FilePath): PageName {
  return pageNameOf(wiki.paths.inWiki(file));
}
