// What the editor offers a visitor, going by the rules of the build that is being served.

import { type Fill, html } from "../../src/base/html.js";
import type { PathKey } from "../../src/base/paths.js";
import { FOLDER_PARAMETER, type PageAction, RIGHT_FOR } from "../../src/format/actions.js";
import { isUnderOwnPrefix, routeUrl } from "../../src/format/routes.js";
import type { StringKey } from "../../src/format/strings.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { HttpContext, RouteContext } from "../context.js";
import { linkHtml } from "../html/lists.js";
import { readRequestPath } from "../request-path.js";
import type { VisibleNode } from "../visible/node.js";
import type { VisiblePage } from "../visible/page.js";
import type { VisibleSlot } from "../visible/segments.js";

const LOOKS_LIKE_A_FILE = /\.(png|jpe?g|gif|webp|svg|pdf|ico|css|js|xml|txt)$/;

/** Whether this server can do the action at all, whoever asks. */
export function isAvailable({ editor }: RouteContext, action: PageAction): boolean {
  return action === "access" || (action === "history" ? editor.hasHistory : editor.saves);
}

/** The editor treats sidebars and footers as pages. */
export function pageOrAside({ visible }: RouteContext, key: PathKey): Pick<VisiblePage, "can"> | undefined {
  return visible.page(key) ?? visible.aside(key);
}

export function mayCreate(context: RouteContext): boolean {
  return isAvailable(context, "new") && context.visible.mayCreateSomewhere();
}

/** For a folder that has no page of its name. The editor asks the same of every page in it. */
export function mayRenameFolder(context: RouteContext, key: PathKey): boolean {
  return isAvailable(context, "rename") && key !== "" && context.visible.canInFolder(RIGHT_FOR.rename, key);
}

export function actionUrl({ site }: HttpContext, action: PageAction, name: string): string {
  return routeUrl(site.basePath, `-/${action}/*`, name);
}

/** A bearer token or an assistant changes nobody's access. */
export function isSharingOpen(context: RouteContext): boolean {
  const { user } = context.viewer;
  return isAvailable(context, "rules") && (!user || isInPerson(user));
}

export function shareButtonHtml(context: RouteContext, url: string, label: StringKey = "rules"): Fill {
  return isSharingOpen(context) && linkHtml(url, context.site.say(label), html` class="button share"`);
}

/** For a folder's listing, or with the top folder for the list of all pages. */
export function folderActionsHtml(context: RouteContext, { key, name }: Pick<VisibleNode, "key" | "name">): Fill {
  const url = `${actionUrl(context, "rules", name)}?${FOLDER_PARAMETER}`;
  const { visible, site, exporting } = context;
  const share =
    !exporting && visible.mayShareFolder(key) && shareButtonHtml(context, url, key === "" ? "share_wiki" : "rules");
  const rename =
    !visible.page(key) &&
    mayRenameFolder(context, key) &&
    linkHtml(actionUrl(context, "rename", name), site.say("rename_folder"), html` class="button"`);
  return (share || rename) && html`<div class="actions">${rename}${share}</div>`;
}

/** The button on the "not found" page that offers to create the page. */
export function createOfferHtml(context: RouteContext): Fill {
  const { site, url } = context;
  const path = readRequestPath(url, site.basePath);
  const couldBeAPage = path && path.key !== "" && !isUnderOwnPrefix(path.key) && !LOOKS_LIKE_A_FILE.test(path.key);
  if (!couldBeAPage || !mayCreate(context)) return null;
  const attributes = html` class="button primary"`;
  return html`${linkHtml(actionUrl(context, "edit", path.spelt), site.say("create_this_page"), attributes)} `;
}

/** The slot lists the number of comments. It tells a second "Yes" in a conversation from a form that is sent twice. */
export function commentFormHtml(context: RouteContext, key: PathKey, slot: VisibleSlot): Fill {
  const { site, visible } = context;
  const page = isAvailable(context, "comment") ? visible.page(key) : undefined;
  if (!page?.can(RIGHT_FOR.comment)) return null;
  const [count] = slot.listed();
  return html`<form class="new-comment" method="post" action="${actionUrl(context, "comment", page.name)}">
    ${count && html`<input type="hidden" name="after" value="${count}">`}<label class="box-title" for="-new-comment">${site.say("add_comment")}</label>
    <textarea id="-new-comment" name="text" rows="3" dir="auto" required></textarea>
    <button class="button">${site.say("comment")}</button>
  </form>`;
}

/** The slot lists the comment's file name, for those who may remove the comment. */
export function commentToolsHtml(context: RouteContext, key: PathKey, slot: VisibleSlot): Fill {
  const [file] = slot.listed();
  if (file === undefined || !isAvailable(context, "comment")) return null;
  const page = context.visible.page(key);
  const url = page && `${actionUrl(context, "comment", page.name)}?remove=${encodeURIComponent(file)}`;
  return url && linkHtml(url, context.site.say("remove"));
}
