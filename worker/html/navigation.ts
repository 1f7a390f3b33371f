// The breadcrumbs, and the tree of pages in the sidebar.

import { type Fill, Html, html, joinHtml } from "../../src/base/html.js";
import { foldersAbove, foldPath, type PageName, type PathKey, pageName } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { routeUrl } from "../../src/format/routes.js";
import { Cache } from "../cache.js";
import type { HttpContext, RouteContext } from "../context.js";
import { TOP_KEY } from "../request-path.js";
import type { VisibleNode } from "../visible/node.js";
import { linkHtml } from "./lists.js";
import { menuHtml, rowsAbove } from "./menu.js";

/** A limit, so that a page's size does not grow with the wiki. */
const ROWS_PER_LEVEL = 30;
const ROW_OVERHEAD_BYTES = 96;

type Folder = Pick<VisibleNode, "key" | "name">;

/**
 * A folder's first rows, with their subfolders closed, and the link to the rest. The rows are joined once, since every
 * page shows them. `ranges` says where each lies in that text, so that one can be replaced by its opened form.
 */
type Level = {
  readonly rows: Html;
  readonly ranges: ReadonlyMap<PathKey, readonly [start: number, end: number]>;
  readonly more: Fill;
};

const levels = new Cache<Level>("stored");

export function listingUrl({ site }: HttpContext, folder: PageName): string {
  return routeUrl(site.basePath, folder === "" ? "-/pages" : "-/pages/*", folder);
}

export function nodeLinkHtml({ site }: HttpContext, { name, head, title }: VisibleNode, attributes?: Fill): Html {
  return linkHtml(pageUrl(site.basePath, head ?? name), title, attributes);
}

export function breadcrumbsHtml(context: RouteContext, key: PathKey): Fill {
  const { site, visible } = context;
  const rows = visible.hasMenu ? rowsAbove(context, key) : undefined;
  const folders = foldersLeadingTo(key);
  if ((rows ?? folders).length === 0) return null;
  const above =
    rows?.map(({ label, url }) => (url === undefined ? html`<bdi>${label}</bdi>` : linkHtml(url, label))) ??
    folders
      .flatMap((folder) => visible.node(folder) ?? [])
      .filter((node) => !leadsTo(node, key))
      .map((node) => nodeLinkHtml(context, node));
  return html`<nav class="crumbs" aria-label="${site.say("breadcrumbs")}">
    <ol>${[linkHtml(`${site.basePath}/`, site.say("home")), ...above].map((link) => html`<li>${link}</li>`)}</ol>
  </nav>`;
}

/** What the sidebar holds for a visitor who has no `_Sidebar`. */
export function sidebarHtml(context: RouteContext, key: PathKey): Fill {
  return context.visible.hasMenu ? menuHtml(context, key) : treeHtml(context, key);
}

/** The top of the tree, opened along the way to one page. */
function treeHtml(context: RouteContext, key: PathKey): Fill {
  const way = key === TOP_KEY ? [] : [...foldersLeadingTo(key), key];
  const listOf = (folder: Folder, [nextKey, ...further]: readonly PathKey[]): Html | undefined => {
    const {
      rows: { text },
      ranges,
      more,
    } = levelOf(context, folder);
    const next = nextKey === undefined ? undefined : context.visible.node(nextKey, "menu");
    const isCurrent = next !== undefined && (next.key === key || leadsTo(next, key));
    const children = next?.isFolder ? listOf(next, isCurrent ? [] : further) : undefined;
    const opened = next && rowHtml(context, next, isCurrent, children);
    if (text === "" && !opened) return undefined;
    const [start, end] = (next && ranges.get(next.key)) ?? [text.length, text.length];
    return html`<ul>${new Html(text.slice(0, start))}${opened}${new Html(text.slice(end))}${more}</ul>`;
  };
  const list = listOf({ key: TOP_KEY, name: pageName("") }, way);
  return list && html`<h2 class="box-title">${context.site.say("pages")}</h2><div class="tree">${list}</div>`;
}

function leadsTo({ head }: VisibleNode, key: PathKey): boolean {
  return head !== undefined && foldPath(head) === key;
}

/** ["a", "a/b"] for "a/b/c". */
function foldersLeadingTo(key: PathKey): PathKey[] {
  return foldersAbove(key).slice(0, -1).reverse();
}

function levelOf(context: RouteContext, folder: Folder): Level {
  const cacheKey = `${context.viewer.id} ${folder.key}`;
  const cached = levels.get(cacheKey);
  if (cached) return cached;
  const nodes = context.visible.nodesIn(folder.key, "menu", ROWS_PER_LEVEL + 1);
  const ranges = new Map<PathKey, readonly [number, number]>();
  let length = 0;
  const rows = nodes.slice(0, ROWS_PER_LEVEL).map((node) => {
    const row = rowHtml(context, node);
    ranges.set(node.key, [length, length + row.text.length]);
    length += row.text.length;
    return row;
  });
  const more =
    nodes.length > ROWS_PER_LEVEL &&
    html`<li class="more">${linkHtml(listingUrl(context, folder.name), context.site.say("more"))}</li>`;
  const bytes = length * 2 + rows.length * ROW_OVERHEAD_BYTES;
  return levels.set(cacheKey, { rows: joinHtml(rows, ""), ranges, more }, bytes);
}

function rowHtml(context: HttpContext, node: VisibleNode, isCurrent = false, children?: Html): Html {
  const link = nodeLinkHtml(context, node, isCurrent && html` aria-current="page"`);
  return html`<li${node.isFolder && html` class="folder${children && " open"}"`}>${link}${children}</li>`;
}
