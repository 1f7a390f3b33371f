import { foldPath, INDEX_PAGES, inFolder } from "../../src/base/paths.js";
import { pagePath, pageUrl, urlOf } from "../../src/base/url.js";
import type { PageEntry } from "../../src/format/manifest.js";
import { Cache } from "../cache.js";
import { textOf } from "../catalogue.js";
import { compose, concatenate, spanOf } from "../compose.js";
import type { VisitorContext } from "../context.js";
import { itemOf } from "../navigation.js";
import type { RequestPath } from "../request-path.js";
import { answerOf, type Extra, type FinishedResponse, redirect, sendAnswer, sendText } from "../respond.js";
import { sendAttachment } from "./file.js";
import { sendFolder, sendPageList } from "./page-list.js";
import { notFound, readsAnything, refuse } from "./refusal.js";

const MAX_REDIRECTS = 10;
const HEADER_BYTES = 2048;

const answers = new Cache<FinishedResponse>("answers");

/** Pages and attachments. Whatever the visitor may not read is passed over, exactly as if it were absent. */
export async function serveContent(context: VisitorContext, { key, spelt }: RequestPath): Promise<Response> {
  const { site, url } = context;
  if (key === "")
    return url.pathname === `${site.basePath}/` ? serveHome(context) : moved(context, `${site.basePath}/`);
  const found = findOldAttachment(context, key) ?? find(context, key) ?? findAtOldAddress(context, key);
  if (found)
    return found.send && spelt === found.path ? found.send() : moved(context, urlOf(site.basePath, found.path));

  const hidden = site.pages.get(key) ?? site.pages.get(withoutMd(key));
  if (hidden) return refuse(context, hidden[0], hidden[5]?.owner);
  const file = site.files.get(key);
  return file ? refuse(context, file[0]) : notFound(context);
}

/** The one path at which something is served, and how to serve it. Without `send`, the visitor is sent there. */
type Found = { readonly path: string; readonly send?: () => Promise<Response> };

/** What a path means to this visitor, in order of precedence. */
function find(context: VisitorContext, key: string): Found | undefined {
  const { site, viewer } = context;
  const readable = (pageKey: string): PageEntry | undefined => site.readable(viewer, pageKey);
  const page = readable(key);
  if (page) return { path: pagePath(page[0]), send: () => sendPage(context, page, key) };
  const file = site.files.get(key);
  if (file && viewer.passes(file[1])) {
    return { path: file[0], send: () => sendAttachment(context, file, indexing(context)) };
  }
  const source = readable(withoutMd(key));
  if (source) return { path: `${pagePath(source[0])}.md`, send: () => sendMarkdown(context, source) };
  if (key === "index.html") return readsAnything(context) ? { path: "" } : undefined;

  // Other hosts' spellings: `Page.html`, `Page/index.html`, a folder for its index page.
  const bare = key.replace(/\.html?$/, "");
  const folderKey = bare.replace(/\/index$/, "");
  const meant =
    [bare, folderKey, ...INDEX_PAGES.map((index) => inFolder(folderKey, index))].map(readable).find(Boolean) ??
    site.tree.withAlias(bare).find((each) => site.allows(viewer, each));
  if (meant) return { path: pagePath(meant[0]) };
  const folder = itemOf(context, site.tree.find(folderKey));
  if (folder?.isFolder && folderKey !== "")
    return { path: pagePath(folder.path), send: () => sendFolder(context, folder) };
  const named = site.tree.inFoldersNamed(bare).find((each) => site.allows(viewer, each));
  return named && { path: pagePath(named[0]) };
}

function findAtOldAddress(context: VisitorContext, key: string): Found | undefined {
  for (const old of context.site.manifest.site.oldPaths) {
    const found = key === old ? { path: "" } : key.startsWith(`${old}/`) && find(context, key.slice(old.length + 1));
    if (found) return { path: found.path };
  }
  return undefined;
}

/** MoinMoin and TWiki name a page's file in the query. */
function findOldAttachment(context: VisitorContext, key: string): Found | undefined {
  if (context.url.search === "") return undefined;
  const query = context.url.searchParams;
  const name = query.get("action") === "AttachFile" ? query.get("target") : query.get("filename");
  const fileKey = name && `${key}/${foldPath(name)}`;
  return fileKey ? (find(context, fileKey) ?? findAtOldAddress(context, fileKey)) : undefined;
}

function withoutMd(key: string): string {
  return key.replace(/\.md$/, "");
}

async function serveHome(context: VisitorContext): Promise<Response> {
  for (const key of INDEX_PAGES) {
    const home = context.site.readable(context.viewer, key);
    if (home) return sendPage(context, home, key);
  }
  // An imported wiki's front page keeps its own name, and has Home for an alias.
  const { site, viewer } = context;
  const front = site.tree.withAlias("home").find((page) => site.allows(viewer, page));
  if (front) return redirect(context, pageUrl(site.basePath, front[0]));
  return context.viewer.user || readsAnything(context) ? sendPageList(context) : notFound(context);
}

async function sendPage(context: VisitorContext, page: PageEntry, key: string): Promise<Response> {
  const target = page[5]?.redirect && !context.url.searchParams.has("redirect") && redirectTarget(context, page);
  if (target) return redirect(context, pageUrl(context.site.basePath, target[0]));
  // A viewer belongs to one build, so nothing kept under its id outlives a change of rules.
  const asked = `${context.viewer.id} ${context.client.origin} ${context.url.href}`;
  let answer = answers.get(asked);
  if (!answer) {
    answer = await answerOf(context, "text/html", concatenate(await compose(context, spanOf(page), { key })));
    answers.set(asked, answer, answer.body.buffer.byteLength + HEADER_BYTES);
  }
  return sendAnswer(context, answer);
}

/** Where a page's `redirect` ends for this visitor. Undefined if it leads nowhere for them, or round in a circle. */
function redirectTarget({ site, viewer }: VisitorContext, start: PageEntry): PageEntry | undefined {
  let page = start;
  for (let hops = 0; hops < MAX_REDIRECTS; hops++) {
    const next = page[5]?.redirect?.map((name) => site.readable(viewer, foldPath(name))).find(Boolean);
    if (!next) return page === start ? undefined : page;
    page = next;
  }
  return undefined;
}

async function sendMarkdown(context: VisitorContext, page: PageEntry): Promise<Response> {
  const { site } = context;
  const text = await textOf(context, site.numberOf(page), "markdown");
  return sendText(context, "text/markdown", text, indexing(context));
}

/** By who asks, and not by whether the file is public: a page that is hidden from them could be what makes it so. */
function indexing({ viewer }: VisitorContext): Extra {
  return viewer.user || viewer.shares.length > 0 ? { "X-Robots-Tag": "noindex" } : {};
}

function moved(context: VisitorContext, path: string): Response {
  return redirect(context, path + context.url.search);
}
