// What the editor offers one visitor, by the build's own rules. An export runs this too, and is offered nothing.

import { escapeHtml } from "../../src/base/html.js";
import { pageUrl } from "../../src/base/url.js";
import type { PageEntry, StoredList } from "../../src/format/manifest.js";
import type { VisitorContext } from "../context.js";
import { linkHtml } from "../lists.js";
import { readRequestPath } from "../request-path.js";

export function hasHistory({ env, site: { manifest }, exporting }: VisitorContext): boolean {
  return !exporting && Boolean(env.LOCAL_EDITOR ? manifest.revision : manifest.editing?.remote);
}

export function mayEdit({ env, site: { manifest }, exporting }: VisitorContext): boolean {
  return !exporting && Boolean(env.LOCAL_EDITOR ? manifest.editing : manifest.editing?.remote);
}

/** A page, sidebar or footer that they may read. */
export function editablePage({ site, viewer }: VisitorContext, key: string): PageEntry | undefined {
  const page = site.pages.get(key) ?? site.asides.get(key);
  return page && site.allows(viewer, page) ? page : undefined;
}

/** Somewhere. The rules of one name could tell of a hidden page or folder, so they are not asked until the page is saved. */
export function mayCreate(context: VisitorContext): boolean {
  const { site, viewer } = context;
  const { editing, pages } = site.manifest;
  if (!editing || !mayEdit(context)) return false;
  return (
    viewer.passes(editing.creators) ||
    pages.some((page) => site.allows(viewer, page, "create") && site.allows(viewer, page))
  );
}

export function actionUrl({ site }: VisitorContext, action: string, name: string): string {
  return pageUrl(site.basePath, `-/${action}/${name}`);
}

/** For the page that says that there is no such page. */
export function createOfferHtml(context: VisitorContext): string {
  const { site, url } = context;
  const path = readRequestPath(url, site.basePath);
  if (!path || /^(-(\/|$)|$)|\.(png|jpe?g|gif|webp|svg|pdf|ico|css|js|xml|txt)$/.test(path.key) || !mayCreate(context))
    return "";
  return `${linkHtml(actionUrl(context, "edit", path.spelt), site.say("create_this_page"), ' class="button primary"')} `;
}

export function commentFormHtml(context: VisitorContext, key: string): string {
  const { site, viewer } = context;
  const page = site.pages.get(key);
  if (!page || !mayEdit(context) || !site.allows(viewer, page, "comment")) return "";
  const [label, button] = [site.say("add_comment"), site.say("comment")].map(escapeHtml);
  const field = `<label class="box-title" for="-new-comment">${label}</label><textarea id="-new-comment" name="text" rows="3" dir="auto" required></textarea>`;
  const action = escapeHtml(actionUrl(context, "comment", page[0]));
  return `<form class="new-comment" method="post" action="${action}">${field}<button class="button">${button}</button></form>`;
}

/** The list holds the comment's file name, with the guard of those who may remove it. */
export function commentToolsHtml(context: VisitorContext, key: string, { pages: [comment] }: StoredList): string {
  const page = context.site.pages.get(key);
  if (!page || !comment || !mayEdit(context) || !context.viewer.passes(comment[1])) return "";
  return linkHtml(
    `${actionUrl(context, "comment", page[0])}?remove=${encodeURIComponent(comment[0])}`,
    context.site.say("remove"),
  );
}
