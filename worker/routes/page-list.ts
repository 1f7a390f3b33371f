import { entryOf } from "../../src/base/collections.js";
import { editedHtml } from "../../src/base/wording.js";
import { visiblePages } from "../backlinks.js";
import { type Change, visibleChanges } from "../catalogue.js";
import { spanOf } from "../compose.js";
import type { Visit } from "../context.js";
import { linkHtml, listHtml, pageRowHtml } from "../lists.js";
import { type Item, itemOf, itemsIn, listingUrl } from "../navigation.js";
import type { RequestPath } from "../request-path.js";
import { sendView } from "../respond.js";
import { readParts } from "../storage.js";
import { notFound } from "./refusal.js";

export function sendList(visit: Visit, title: string, html: string, key = ""): Promise<Response> {
  return sendView(visit, "list", { title, content: { html }, key });
}

export function sendPageList(visit: Visit): Promise<Response> {
  const { site, viewer } = visit;
  const readable = site.manifest.pages.filter((page) => site.allows(viewer, page));
  return sendList(
    visit,
    site.say("pages"),
    listHtml(visit, readable, (page) => pageRowHtml(visit, page), "no_pages"),
  );
}

export function sendFolder(visit: Visit, folder: Item): Promise<Response> {
  const row = ({ path, url, title, isFolder }: Item): string =>
    isFolder
      ? `<li class="folder">${linkHtml(listingUrl(visit, path), title)}</li>`
      : `<li>${linkHtml(url, title)}</li>`;
  // A folder's own page comes first, since its name in the list above leads here.
  const own =
    folder.node.page && visit.site.allows(visit.viewer, folder.node.page) ? [{ ...folder, isFolder: false }] : [];
  const html = listHtml(visit, [...own, ...itemsIn(visit, folder.node)], row, "no_pages");
  return sendList(visit, folder.title, html, folder.node.key);
}

export function sendFolderListing(visit: Visit, { rest }: RequestPath): Promise<Response> {
  const folder = itemOf(visit, visit.site.tree.find(rest));
  return folder?.isFolder ? sendFolder(visit, folder) : notFound(visit);
}

export async function sendBacklinks(visit: Visit, { rest }: RequestPath): Promise<Response> {
  const { site, viewer } = visit;
  const page = site.readable(viewer, rest);
  if (!page) return notFound(visit);
  const list = (await readParts(visit, spanOf(page))).find((part) => "slot" in part && part.slot === "backlinks");
  const pages = list && "slot" in list ? visiblePages(visit, list) : [];
  const html = listHtml(visit, pages, (each) => pageRowHtml(visit, each), "no_pages");
  return sendList(visit, site.say("backlinks_to", { title: site.titleOf(page) }), html, rest);
}

export async function recentChanges(visit: Visit): Promise<Change[]> {
  return [...(await visibleChanges(visit)).values()].sort((a, b) => b.time - a.time);
}

export async function sendRecent(visit: Visit): Promise<Response> {
  const { say, manifest } = visit.site;
  const row = (change: Change): string =>
    pageRowHtml(visit, entryOf(manifest.pages, change.page), editedHtml(say, manifest.site.language, change));
  return sendList(visit, say("recent"), listHtml(visit, await recentChanges(visit), row, "no_changes"));
}
