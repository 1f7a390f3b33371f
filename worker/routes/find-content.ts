// What an address means to one visitor. Each step looks only at what they may read.

import { indexPagesOf } from "../../src/base/index-pages.js";
import { folderOf, foldersAbove, foldPath, inFolder, type PathKey } from "../../src/base/paths.js";
import { bareAddress, encodeFragment, pagePath } from "../../src/base/url.js";
import { MAX_REDIRECTS } from "../../src/format/navigation.js";
import type { RouteContext } from "../context.js";
import { asKey, withoutMd } from "../request-path.js";
import type { VisibleFile } from "../visible/file.js";
import type { VisibleNode } from "../visible/node.js";
import type { VisiblePage } from "../visible/page.js";

/** `path` is the one at which it is served. */
export type Content = { readonly path: string } & (
  | { readonly kind: "page"; readonly page: VisiblePage }
  | { readonly kind: "markdown"; readonly page: VisiblePage }
  | { readonly kind: "file"; readonly file: VisibleFile }
  | { readonly kind: "folder"; readonly folder: VisibleNode }
);

type Lookup = Pick<RouteContext, "site" | "visible" | "url">;

type Found =
  | Content
  | { readonly kind: "moved"; readonly path: string; readonly fragment?: string }
  | { readonly kind: "outside"; readonly url: string };

export function findContent(context: Lookup, key: PathKey): Found | undefined {
  return findOldAttachment(context, key) ?? find(context, key) ?? findBelowOldPath(context, key);
}

/** In order of precedence. `hops` counts the site's redirects that led here. */
function find(context: Lookup, key: PathKey, hops = 0): Found | undefined {
  const { site, visible } = context;
  const page = visible.page(key);
  if (page) return { kind: "page", path: pagePath(page.name), page };
  const file = visible.file(key);
  if (file) return { kind: "file", path: file.path, file };
  const source = visible.page(withoutMd(key));
  if (source) return { kind: "markdown", path: `${pagePath(source.name)}.md`, page: source };
  if (key === "" || key === "index.html") return visible.hasPages ? { kind: "moved", path: "" } : undefined;

  // Other hosts' spellings: `Page.html`, `Page/index.html`, a folder for its index page.
  const bare = asKey(key.replace(/\.html?$/, ""));
  const folderKey = asKey(bare.replace(/\/index$/, ""));
  const spellings = [bare, folderKey, ...indexPagesOf(folderKey, site.settings.generator)];
  const meant =
    spellings.map((each) => visible.page(each)).find(Boolean) ??
    visible.pageWithAlias(bare) ??
    visible.pageWithAlias(folderKey);
  if (meant) return { kind: "moved", path: pagePath(meant.name) };
  const redirected = followRedirect(context, key, hops) ?? findInMovedFolder(context, key);
  if (redirected) return redirected;
  const folder = visible.node(folderKey);
  if (folder?.isFolder && folderKey !== "") return { kind: "folder", path: pagePath(folder.name), folder };
  const moved = findMoved(context, key, spellings);
  if (moved) return moved;
  // A GitHub wiki's addresses have no folders.
  const named = visible.pageInAnyFolder(bare);
  return named && { kind: "moved", path: pagePath(named.name) };
}

function findMoved({ visible }: Lookup, key: PathKey, spellings: readonly PathKey[]): Found | undefined {
  const path = [key, ...spellings].map((each) => visible.movedFrom(each)).find(Boolean);
  if (path) return { kind: "moved", path };
  const page = visible.movedFrom(withoutMd(key));
  return page && visible.page(foldPath(page)) ? { kind: "moved", path: `${page}.md` } : undefined;
}

function followRedirect(context: Lookup, key: PathKey, hops: number): Found | undefined {
  const to = hops < MAX_REDIRECTS ? context.visible.redirectFrom(bareAddress(key)) : undefined;
  if (to === undefined) return undefined;
  if (!to.startsWith("/")) return { kind: "outside", url: to };
  const [path = "", anchor] = to.slice(1).split("#");
  return asMoved(find(context, foldPath(path), hops + 1), anchor ? encodeFragment(anchor) : undefined);
}

/** Hugo serves the files beside an index page below that page's address. */
function findInMovedFolder({ site, visible }: Lookup, key: PathKey): Found | undefined {
  if (site.settings.generator !== "hugo") return undefined;
  for (const address of foldersAbove(key).slice(0, -1)) {
    const page = visible.pageWithAlias(address);
    const file = page && visible.file(inFolder(folderOf(foldPath(page.name)), key.slice(address.length + 1)));
    if (file) return { kind: "moved", path: file.path };
  }
  return undefined;
}

function findBelowOldPath(context: Lookup, key: PathKey): Found | undefined {
  for (const old of context.site.settings.oldPaths) {
    if (key === old) return { kind: "moved", path: "" };
    const found = key.startsWith(`${old}/`) && find(context, asKey(key.slice(old.length + 1)));
    if (found) return asMoved(found);
  }
  return undefined;
}

/** MoinMoin and TWiki name a page's file in the query. */
function findOldAttachment(context: Lookup, key: PathKey): Found | undefined {
  if (context.url.search === "") return undefined;
  const query = context.url.searchParams;
  const name = query.get("action") === "AttachFile" ? query.get("target") : query.get("filename");
  if (!name) return undefined;
  const fileKey = inFolder(key, foldPath(name));
  return find(context, fileKey) ?? findBelowOldPath(context, fileKey);
}

function asMoved(found: Found | undefined, fragment?: string): Found | undefined {
  return found === undefined || found.kind === "outside" ? found : { fragment, ...found, kind: "moved" };
}

/** Where a page's `redirect` ends for this visitor. Undefined if it leads nowhere for them, or round in a circle. */
export function redirectTarget(start: VisiblePage): VisiblePage | undefined {
  let page = start;
  for (let hops = 0; hops < MAX_REDIRECTS; hops++) {
    const next = page.redirectsTo();
    if (!next) return hops === 0 ? undefined : page;
    page = next;
  }
  return undefined;
}
