import { foldPath, INDEX_PAGES, inFolder, type PathKey } from "../../src/base/paths.js";
import { pagePath, pageUrl, urlOf } from "../../src/base/url.js";
import { Cache } from "../cache.js";
import { compose } from "../compose.js";
import type { RouteContext } from "../context.js";
import { asKey, type RequestPath, withoutMd } from "../request-path.js";
import { type ExtraHeaders, type FinishedResponse, finish, redirect, sendFinished, sendText } from "../respond.js";
import type { VisiblePage } from "../visible/page.js";
import { sendAttachment } from "./file.js";
import { sendFolder, sendPageList } from "./page-list.js";
import { explainRefusal, notFound } from "./refusal.js";

const MAX_REDIRECTS = 10;
const HEADER_BYTES = 2048;

const finishedPages = new Cache<FinishedResponse>("responses");

/** Pages, folders and attachments: every address that is not in the table of routes. */
export async function serveContent(context: RouteContext, { key, spelt }: RequestPath): Promise<Response> {
  const { site, visible, url } = context;
  if (key === "") {
    return url.pathname === `${site.basePath}/` ? serveHome(context) : moved(context, `${site.basePath}/`);
  }
  const found = findOldAttachment(context, key) ?? find(context, key) ?? findAtOldAddress(context, key);
  if (found) {
    return found.send && spelt === found.path ? found.send() : moved(context, urlOf(site.basePath, found.path));
  }
  const disclosure = visible.disclosure([key, withoutMd(key)], key);
  return disclosure ? explainRefusal(context, disclosure) : notFound(context);
}

/** The one path at which something is served, and how to serve it. Without `send`, the visitor is sent there. */
type Found = { readonly path: string; readonly send?: () => Promise<Response> };

/** What a path means to this visitor, in order of precedence. */
function find(context: RouteContext, key: PathKey): Found | undefined {
  const { visible } = context;
  const page = visible.page(key);
  if (page) return { path: pagePath(page.name), send: () => sendPage(context, page, key) };
  const file = visible.file(key);
  if (file) return { path: file.path, send: () => sendAttachment(context, file, robotsHeader(context)) };
  const source = visible.page(withoutMd(key));
  if (source) return { path: `${pagePath(source.name)}.md`, send: () => sendMarkdown(context, source) };
  if (key === "index.html") return visible.hasPages ? { path: "" } : undefined;

  // Other hosts' spellings: `Page.html`, `Page/index.html`, a folder for its index page.
  const bare = asKey(key.replace(/\.html?$/, ""));
  const folderKey = asKey(bare.replace(/\/index$/, ""));
  const spellings = [bare, folderKey, ...INDEX_PAGES.map((index) => inFolder(folderKey, index))];
  const meant = spellings.map((each) => visible.page(each)).find(Boolean) ?? visible.pageWithAlias(bare);
  if (meant) return { path: pagePath(meant.name) };
  const folder = visible.node(folderKey);
  if (folder?.isFolder && folderKey !== "") {
    return { path: pagePath(folder.name), send: () => sendFolder(context, folder) };
  }
  // A GitHub wiki's addresses have no folders.
  const named = visible.pageInAnyFolder(bare);
  return named && { path: pagePath(named.name) };
}

function findAtOldAddress(context: RouteContext, key: PathKey): Found | undefined {
  for (const old of context.site.settings.oldPaths) {
    if (key === old) return { path: "" };
    const found = key.startsWith(`${old}/`) && find(context, asKey(key.slice(old.length + 1)));
    if (found) return { path: found.path };
  }
  return undefined;
}

/** MoinMoin and TWiki name a page's file in the query. */
function findOldAttachment(context: RouteContext, key: PathKey): Found | undefined {
  if (context.url.search === "") return undefined;
  const query = context.url.searchParams;
  const name = query.get("action") === "AttachFile" ? query.get("target") : query.get("filename");
  if (!name) return undefined;
  const fileKey = inFolder(key, foldPath(name));
  return find(context, fileKey) ?? findAtOldAddress(context, fileKey);
}

async function serveHome(context: RouteContext): Promise<Response> {
  const { site, viewer, visible } = context;
  for (const key of INDEX_PAGES) {
    const home = visible.page(key);
    if (home) return sendPage(context, home, key);
  }
  // An imported wiki's front page keeps its own name, and has Home for an alias.
  const front = visible.pageWithAlias(foldPath("Home"));
  if (front) return redirect(context, pageUrl(site.basePath, front.name));
  return viewer.user || visible.hasPages ? sendPageList(context) : notFound(context);
}

async function sendPage(context: RouteContext, page: VisiblePage, key: PathKey): Promise<Response> {
  const { site, viewer, client, url } = context;
  const target = redirectTarget(page);
  if (target && !url.searchParams.has("redirect")) return redirect(context, pageUrl(site.basePath, target.name));
  // A viewer belongs to one build, so nothing cached under its id outlives a change of rules.
  const cacheKey = `${viewer.id} ${client.origin} ${url.href}`;
  let finished = finishedPages.get(cacheKey);
  if (!finished) {
    finished = await finish(context, "text/html", await compose(context, await page.segments(), { key }));
    finishedPages.set(cacheKey, finished, finished.body.buffer.byteLength + HEADER_BYTES);
  }
  return sendFinished(context, finished);
}

/** Where a page's `redirect` ends for this visitor. Undefined if it leads nowhere for them, or round in a circle. */
function redirectTarget(start: VisiblePage): VisiblePage | undefined {
  let page = start;
  for (let hops = 0; hops < MAX_REDIRECTS; hops++) {
    const next = page.redirectsTo();
    if (!next) return hops === 0 ? undefined : page;
    page = next;
  }
  return undefined;
}

async function sendMarkdown(context: RouteContext, page: VisiblePage): Promise<Response> {
  return sendText(context, "text/markdown", await page.text("markdown"), robotsHeader(context));
}

/** It depends on who asks, not on whether the file is public: a page that is hidden from them could make it public. */
function robotsHeader({ viewer }: RouteContext): ExtraHeaders {
  return viewer.user || viewer.shares.length > 0 ? { "X-Robots-Tag": "noindex" } : {};
}

function moved(context: RouteContext, path: string): Response {
  return redirect(context, path + context.url.search);
}
