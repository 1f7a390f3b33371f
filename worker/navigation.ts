// The page tree as one visitor sees it. A folder with nothing in it for them does not exist.

import { escapeHtml } from "../src/base/html.js";
import { baseName, foldersAbove } from "../src/base/paths.js";
import { defaultTitle, pageUrl } from "../src/base/url.js";
import { Cache } from "./cache.js";
import type { VisitorContext } from "./context.js";
import { linkHtml } from "./lists.js";
import type { TreeNode } from "./page-tree.js";

/** A page's size must not grow with the wiki. */
const ITEMS_PER_LEVEL = 30;

export type NavigationItem = {
  readonly node: TreeNode;
  /** Spelt as a page that the visitor may read spells it. */
  readonly path: string;
  readonly title: string;
  readonly url: string;
  readonly isFolder: boolean;
};

export function itemOf({ site, viewer }: VisitorContext, node: TreeNode | undefined): NavigationItem | undefined {
  if (!node) return undefined;
  const page = node.page && site.allows(viewer, node.page) ? node.page : undefined;
  let below: string | undefined;
  for (const first of node.firstBelow?.values() ?? []) {
    if (!site.allows(viewer, first)) continue;
    below = first[0];
    break;
  }
  const path = page?.[0] ?? below?.split("/").slice(0, node.depth).join("/");
  if (path === undefined) return undefined;
  const title = page ? site.titleOf(page) : defaultTitle(baseName(path), site.manifest.site.links);
  return { node, path, title, url: pageUrl(site.basePath, path), isFolder: below !== undefined };
}

export function itemsIn(context: VisitorContext, folder: TreeNode, most = Number.POSITIVE_INFINITY): NavigationItem[] {
  const items: NavigationItem[] = [];
  for (const child of folder.children?.values() ?? []) {
    const item = itemOf(context, child);
    if (item && items.push(item) >= most) break;
  }
  return items;
}

export function listingUrl({ site }: VisitorContext, path: string): string {
  return pageUrl(site.basePath, path === "" ? "-/pages" : `-/pages/${path}`);
}

/** The folders above a page, each as a link. */
export function breadcrumbsHtml(context: VisitorContext, key: string): string {
  const { site } = context;
  const folders = foldersAbove(key).slice(0, -1).reverse();
  if (folders.length === 0) return "";
  const items = folders.flatMap((folder) => itemOf(context, site.tree.find(folder)) ?? []);
  const links = [{ url: `${site.basePath}/`, title: site.say("home") }, ...items].map(
    ({ url, title }) => `<li>${linkHtml(url, title)}</li>`,
  );
  return `<nav class="crumbs" aria-label="${escapeHtml(site.say("breadcrumbs"))}"><ol>${links.join("")}</ol></nav>`;
}

/** A folder's first entries, each as it looks when it is not on the way to the page. */
type Level = { readonly rows: ReadonlyMap<TreeNode, string>; readonly more: string };

const levels = new Cache<Level>("stored");

function levelOf(context: VisitorContext, folder: TreeNode, path: string): Level {
  const key = `${context.viewer.id} ${folder.key}`;
  const known = levels.get(key);
  if (known) return known;
  const items = itemsIn(context, folder, ITEMS_PER_LEVEL + 1);
  const rows = new Map(items.slice(0, ITEMS_PER_LEVEL).map((item) => [item.node, rowHtml(item)]));
  const more =
    items.length > ITEMS_PER_LEVEL
      ? `<li class="more">${linkHtml(listingUrl(context, path), context.site.say("more"))}</li>`
      : "";
  return levels.set(
    key,
    { rows, more },
    [...rows.values()].reduce((sum, { length }) => sum + length * 2 + 64, 0),
  );
}

function rowHtml({ url, title, isFolder }: NavigationItem, isCurrent = false, inner = ""): string {
  const link = linkHtml(url, title, isCurrent ? ' aria-current="page"' : "");
  return `<li${isFolder ? ` class="folder${inner && " open"}"` : ""}>${link}${inner}</li>`;
}

/** The top of the tree, opened along the way to one page. */
export function treeHtml(context: VisitorContext, key: string): string {
  const { site } = context;
  const steps = key.split("/");
  const listOf = (folder: TreeNode, path: string): string => {
    const { rows, more } = levelOf(context, folder, path);
    const next = itemOf(context, folder.children?.get(steps[folder.depth] ?? ""));
    const opened = next ? rowHtml(next, next.node.key === key, next.isFolder ? listOf(next.node, next.path) : "") : "";
    let html = "";
    for (const [node, row] of rows) html += node === next?.node ? opened : row;
    if (next && !rows.has(next.node)) html += opened;
    return html && `<ul>${html}${more}</ul>`;
  };
  const list = listOf(site.tree.root, "");
  return list && `<h2 class="box-title">${escapeHtml(site.say("pages"))}</h2><div class="tree">${list}</div>`;
}
