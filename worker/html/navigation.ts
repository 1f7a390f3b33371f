// The breadcrumbs, and the tree of pages in the sidebar.

import { type Fill, type Html, html } from "../../src/base/html.js";
import { foldersAbove, type PageName, type PathKey, pageName } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { routeUrl } from "../../src/format/routes.js";
import { Cache } from "../cache.js";
import type { HttpContext, RouteContext } from "../context.js";
import { TOP_KEY } from "../request-path.js";
import type { VisibleNode } from "../visible/node.js";
import { linkHtml } from "./lists.js";

/** A limit, so that a page's size does not grow with the wiki. */
const ROWS_PER_LEVEL = 30;
const ROW_OVERHEAD_BYTES = 96;

type Folder = Pick<VisibleNode, "key" | "name">;

/** A folder's first rows, with their subfolders closed, and the link to the rest. */
type Level = { readonly rows: ReadonlyMap<PathKey, Html>; readonly more: Fill };

const levels = new Cache<Level>("stored");

export function listingUrl({ site }: HttpContext, folder: PageName): string {
  return routeUrl(site.basePath, folder === "" ? "-/pages" : "-/pages/*", folder);
}

export function nodeLinkHtml({ site }: HttpContext, { name, title }: VisibleNode, attributes?: Fill): Html {
  return linkHtml(pageUrl(site.basePath, name), title, attributes);
}

export function breadcrumbsHtml(context: RouteContext, key: PathKey): Fill {
  const { site, visible } = context;
  const folders = foldersLeadingTo(key);
  if (folders.length === 0) return null;
  const links = [
    linkHtml(`${site.basePath}/`, site.say("home")),
    ...folders.flatMap((folder) => visible.node(folder) ?? []).map((node) => nodeLinkHtml(context, node)),
  ];
  return html`<nav class="crumbs" aria-label="${site.say("breadcrumbs")}">
    <ol>${links.map((link) => html`<li>${link}</li>`)}</ol>
  </nav>`;
}

/** The top of the tree, opened along the way to one page. */
export function treeHtml(context: RouteContext, key: PathKey): Fill {
  const way = key === TOP_KEY ? [] : [...foldersLeadingTo(key), key];
  const listOf = (folder: Folder, [nextKey, ...further]: readonly PathKey[]): Html | undefined => {
    const { rows, more } = levelOf(context, folder);
    const next = nextKey === undefined ? undefined : context.visible.node(nextKey);
    const opened = next && rowHtml(context, next, next.key === key, next.isFolder ? listOf(next, further) : undefined);
    const shown: Fill[] = [];
    for (const [rowKey, row] of rows) shown.push(rowKey === next?.key ? opened : row);
    if (next && !rows.has(next.key)) shown.push(opened);
    return shown.length > 0 ? html`<ul>${shown}${more}</ul>` : undefined;
  };
  const list = listOf({ key: TOP_KEY, name: pageName("") }, way);
  return list && html`<h2 class="box-title">${context.site.say("pages")}</h2><div class="tree">${list}</div>`;
}

/** ["a", "a/b"] for "a/b/c". */
function foldersLeadingTo(key: PathKey): PathKey[] {
  return foldersAbove(key).slice(0, -1).reverse();
}

function levelOf(context: RouteContext, folder: Folder): Level {
  const cacheKey = `${context.viewer.id} ${folder.key}`;
  const cached = levels.get(cacheKey);
  if (cached) return cached;
  const nodes = context.visible.nodesIn(folder.key, ROWS_PER_LEVEL + 1);
  const rows = new Map(nodes.slice(0, ROWS_PER_LEVEL).map((node) => [node.key, rowHtml(context, node)]));
  const more =
    nodes.length > ROWS_PER_LEVEL &&
    html`<li class="more">${linkHtml(listingUrl(context, folder.name), context.site.say("more"))}</li>`;
  const bytes = [...rows.values()].reduce((sum, { text }) => sum + text.length * 2 + ROW_OVERHEAD_BYTES, 0);
  return levels.set(cacheKey, { rows, more }, bytes);
}

function rowHtml(context: HttpContext, node: VisibleNode, isCurrent = false, children?: Html): Html {
  const link = nodeLinkHtml(context, node, isCurrent && html` aria-current="page"`);
  return html`<li${node.isFolder && html` class="folder${children && " open"}"`}>${link}${children}</li>`;
}
