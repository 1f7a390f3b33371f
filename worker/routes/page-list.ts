import { entryOf } from "../../src/base/collections.js";
import { Html } from "../../src/base/html.js";
import { editedHtml } from "../../src/base/wording.js";
import { visiblePages } from "../backlinks.js";
import { type RecentChange, visibleChanges } from "../catalogue.js";
import { spanOf } from "../compose.js";
import type { VisitorContext } from "../context.js";
import { linkHtml, listHtml, pageRowHtml } from "../lists.js";
import { itemOf, itemsIn, listingUrl, type NavigationItem } from "../navigation.js";
import type { RequestPath } from "../request-path.js";
import { sendView } from "../respond.js";
import { readParts } from "../storage.js";
import { notFound } from "./refusal.js";

export function sendList(context: VisitorContext, title: string, html: string, key = ""): Promise<Response> {
  return sendView(context, "list", { title, content: new Html(html), key });
}

export function sendPageList(context: VisitorContext): Promise<Response> {
  const { site, viewer } = context;
  const readable = site.manifest.pages.filter((page) => site.allows(viewer, page));
  return sendList(
    context,
    site.say("pages"),
    listHtml(context, readable, (page) => pageRowHtml(context, page), "no_pages"),
  );
}

export function sendFolder(context: VisitorContext, folder: NavigationItem): Promise<Response> {
  const row = ({ path, url, title, isFolder }: NavigationItem): string =>
    isFolder
      ? `<li class="folder">${linkHtml(listingUrl(context, path), title)}</li>`
      : `<li>${linkHtml(url, title)}</li>`;
  // A folder's own page comes first, since its name in the list above leads here.
  const own =
    folder.node.page && context.site.allows(context.viewer, folder.node.page) ? [{ ...folder, isFolder: false }] : [];
  const html = listHtml(context, [...own, ...itemsIn(context, folder.node)], row, "no_pages");
  return sendList(context, folder.title, html, folder.node.key);
}

export function sendFolderListing(context: VisitorContext, { rest }: RequestPath): Promise<Response> {
  const folder = itemOf(context, context.site.tree.find(rest));
  return folder?.isFolder ? sendFolder(context, folder) : notFound(context);
}

export async function sendBacklinks(context: VisitorContext, { rest }: RequestPath): Promise<Response> {
  const { site, viewer } = context;
  const page = site.readable(viewer, rest);
  if (!page) return notFound(context);
  const list = (await readParts(context, spanOf(page))).find((part) => "slot" in part && part.slot === "backlinks");
  const pages = list && "slot" in list ? visiblePages(context, list) : [];
  const html = listHtml(context, pages, (each) => pageRowHtml(context, each), "no_pages");
  return sendList(context, site.say("backlinks_to", { title: site.titleOf(page) }), html, rest);
}

export async function recentChanges(context: VisitorContext): Promise<RecentChange[]> {
  return [...(await visibleChanges(context)).values()].sort((a, b) => b.time - a.time);
}

export async function sendRecent(context: VisitorContext): Promise<Response> {
  const { say, manifest } = context.site;
  const row = (change: RecentChange): string =>
    pageRowHtml(context, entryOf(manifest.pages, change.page), editedHtml(say, manifest.site.language, change).text);
  return sendList(context, say("recent"), listHtml(context, await recentChanges(context), row, "no_changes"));
}
