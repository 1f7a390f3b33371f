import { type Html, html } from "../../src/base/html.js";
import { foldPath, type PathKey, pageName } from "../../src/base/paths.js";
import { editedHtml } from "../../src/base/wording.js";
import type { RouteContext } from "../context.js";
import { folderActionsHtml } from "../edit/offers.js";
import { pagesIn } from "../html/backlinks.js";
import { linkHtml, listHtml, pageListHtml, pageRowHtml } from "../html/lists.js";
import { listingUrl, nodeLinkHtml } from "../html/navigation.js";
import { type RequestPath, TOP_KEY } from "../request-path.js";
import { sendView } from "../respond.js";
import type { VisibleEdit } from "../visible/catalogue.js";
import type { VisibleNode } from "../visible/node.js";
import { notFound } from "./refusal.js";

/** `key` is the page or folder at which the sidebar's tree is opened. */
export function sendList(
  context: RouteContext,
  title: string,
  content: Html,
  key: PathKey = TOP_KEY,
): Promise<Response> {
  return sendView(context, "list", { title, content, key });
}

export function sendPageList(context: RouteContext): Promise<Response> {
  return sendView(context, "list", {
    title: context.site.say("pages"),
    content: pageListHtml(context, context.visible.pages()),
    key: TOP_KEY,
    list_actions: html`${folderActionsHtml(context, { key: TOP_KEY, name: pageName("") })}`,
  });
}

export function sendFolder(context: RouteContext, folder: VisibleNode): Promise<Response> {
  const rowHtml = (node: VisibleNode): Html =>
    node.isFolder
      ? html`<li class="folder">${linkHtml(listingUrl(context, node.name), node.title)}</li>`
      : html`<li>${nodeLinkHtml(context, node)}</li>`;
  // In its parent's listing, a folder's name leads here. So the page that stands for it is listed here, first.
  const head = folder.head && context.visible.page(foldPath(folder.head));
  const ownPage = head ? [{ ...folder, title: head.title, isFolder: false }] : [];
  const nodes = [...ownPage, ...context.visible.nodesIn(folder.key)];
  const content = listHtml(context, nodes, rowHtml, "no_pages");
  const actions = html`${folderActionsHtml(context, folder)}`;
  return sendView(context, "list", { title: folder.title, content, key: folder.key, list_actions: actions });
}

export function sendFolderListing(context: RouteContext, { rest }: RequestPath): Promise<Response> {
  const folder = context.visible.node(rest);
  return folder && (folder.isFolder || !folder.isPage) ? sendFolder(context, folder) : notFound(context);
}

export async function sendBacklinks(context: RouteContext, { rest }: RequestPath): Promise<Response> {
  const page = context.visible.page(rest);
  if (!page) return notFound(context);
  const slot = (await page.segments()).filter((segment) => "name" in segment).find(({ name }) => name === "backlinks");
  const content = pageListHtml(context, slot ? pagesIn(context, slot) : []);
  return sendList(context, context.site.say("backlinks_to", { title: page.title }), content, rest);
}

export async function sendRecent(context: RouteContext): Promise<Response> {
  const { say, settings } = context.site;
  const edits = (await context.visible.lastEdits()).newestFirst();
  const rowHtml = (edit: VisibleEdit): Html =>
    pageRowHtml(context, edit.page, editedHtml(say, settings.language, edit));
  return sendList(context, say("recent"), listHtml(context, edits, rowHtml, "no_changes"));
}
