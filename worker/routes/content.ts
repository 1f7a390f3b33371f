import { foldPath, INDEX_PAGES, inFolder } from "../../src/base/paths.js";
import { pagePath, pageUrl, urlOf } from "../../src/base/url.js";
import type { PageEntry } from "../../src/format/manifest.js";
import { Shelf } from "../cache.js";
import { textOf } from "../catalogue.js";
import { compose, concatenate, spanOf } from "../compose.js";
import type { Visit } from "../context.js";
import { itemOf } from "../navigation.js";
import type { RequestPath } from "../request-path.js";
import { type Answer, answerOf, type Extra, redirect, sendAnswer, sendText } from "../respond.js";
import { sendAttachment } from "./file.js";
import { sendFolder, sendPageList } from "./page-list.js";
import { notFound, readsAnything, refuse } from "./refusal.js";

const MOST_REDIRECTS = 10;
const HEADER_BYTES = 2048;

const answers = new Shelf<Answer>("answers");

/** Pages and attachments. Whatever the visitor may not read is passed over, exactly as if it were absent. */
export async function serveContent(visit: Visit, { key, spelt }: RequestPath): Promise<Response> {
  const { site, url } = visit;
  if (key === "") return url.pathname === `${site.basePath}/` ? serveHome(visit) : moved(visit, `${site.basePath}/`);
  const found = findOldAttachment(visit, key) ?? find(visit, key) ?? findAtOldAddress(visit, key);
  if (found) return found.send && spelt === found.path ? found.send() : moved(visit, urlOf(site.basePath, found.path));

  const hidden = site.pages.get(key) ?? site.pages.get(withoutMd(key));
  if (hidden) return refuse(visit, hidden[0], hidden[5]?.owner);
  const file = site.files.get(key);
  return file ? refuse(visit, file[0]) : notFound(visit);
}

/** The one path at which something is served, and how to serve it. Without `send`, the visitor is sent there. */
type Found = { readonly path: string; readonly send?: () => Promise<Response> };

/** What a path means to this visitor, in order of precedence. */
function find(visit: Visit, key: string): Found | undefined {
  const { site, viewer } = visit;
  const readable = (pageKey: string): PageEntry | undefined => site.readable(viewer, pageKey);
  const page = readable(key);
  if (page) return { path: pagePath(page[0]), send: () => sendPage(visit, page, key) };
  const file = site.files.get(key);
  if (file && viewer.passes(file[1])) {
    return { path: file[0], send: () => sendAttachment(visit, file, indexing(visit)) };
  }
  const source = readable(withoutMd(key));
  if (source) return { path: `${pagePath(source[0])}.md`, send: () => sendMarkdown(visit, source) };
  if (key === "index.html") return readsAnything(visit) ? { path: "" } : undefined;

  // Other hosts' spellings: `Page.html`, `Page/index.html`, a folder for its index page.
  const bare = key.replace(/\.html?$/, "");
  const folderKey = bare.replace(/\/index$/, "");
  const meant =
    [bare, folderKey, ...INDEX_PAGES.map((index) => inFolder(folderKey, index))].map(readable).find(Boolean) ??
    site.tree.withAlias(bare).find((each) => site.allows(viewer, each));
  if (meant) return { path: pagePath(meant[0]) };
  const folder = itemOf(visit, site.tree.find(folderKey));
  if (folder?.isFolder && folderKey !== "")
    return { path: pagePath(folder.path), send: () => sendFolder(visit, folder) };
  const named = site.tree.inFoldersNamed(bare).find((each) => site.allows(viewer, each));
  return named && { path: pagePath(named[0]) };
}

function findAtOldAddress(visit: Visit, key: string): Found | undefined {
  for (const old of visit.site.manifest.site.oldPaths) {
    const found = key === old ? { path: "" } : key.startsWith(`${old}/`) && find(visit, key.slice(old.length + 1));
    if (found) return { path: found.path };
  }
  return undefined;
}

/** MoinMoin and TWiki name a page's file in the query. */
function findOldAttachment(visit: Visit, key: string): Found | undefined {
  if (visit.url.search === "") return undefined;
  const query = visit.url.searchParams;
  const name = query.get("action") === "AttachFile" ? query.get("target") : query.get("filename");
  const fileKey = name && `${key}/${foldPath(name)}`;
  return fileKey ? (find(visit, fileKey) ?? findAtOldAddress(visit, fileKey)) : undefined;
}

function withoutMd(key: string): string {
  return key.replace(/\.md$/, "");
}

async function serveHome(visit: Visit): Promise<Response> {
  for (const key of INDEX_PAGES) {
    const home = visit.site.readable(visit.viewer, key);
    if (home) return sendPage(visit, home, key);
  }
  // An imported wiki's front page keeps its own name, and has Home for an alias.
  const { site, viewer } = visit;
  const front = site.tree.withAlias("home").find((page) => site.allows(viewer, page));
  if (front) return redirect(visit, pageUrl(site.basePath, front[0]));
  return visit.viewer.user || readsAnything(visit) ? sendPageList(visit) : notFound(visit);
}

async function sendPage(visit: Visit, page: PageEntry, key: string): Promise<Response> {
  const target = page[5]?.redirect && !visit.url.searchParams.has("redirect") && redirectTarget(visit, page);
  if (target) return redirect(visit, pageUrl(visit.site.basePath, target[0]));
  // A viewer belongs to one build, so nothing kept under its id outlives a change of rules.
  const asked = `${visit.viewer.id} ${visit.client.origin} ${visit.url.href}`;
  let answer = answers.get(asked);
  if (!answer) {
    answer = await answerOf(visit, "text/html", concatenate(await compose(visit, spanOf(page), { key })));
    answers.set(asked, answer, answer.body.buffer.byteLength + HEADER_BYTES);
  }
  return sendAnswer(visit, answer);
}

/** Where a page's `redirect` ends for this visitor. Undefined if it leads nowhere for them, or round in a circle. */
function redirectTarget({ site, viewer }: Visit, start: PageEntry): PageEntry | undefined {
  let page = start;
  for (let hops = 0; hops < MOST_REDIRECTS; hops++) {
    const next = page[5]?.redirect?.map((name) => site.readable(viewer, foldPath(name))).find(Boolean);
    if (!next) return page === start ? undefined : page;
    page = next;
  }
  return undefined;
}

async function sendMarkdown(visit: Visit, page: PageEntry): Promise<Response> {
  const { site } = visit;
  const text = await textOf(visit, site.numberOf(page), "markdown");
  return sendText(visit, "text/markdown", text, indexing(visit));
}

/** By who asks, and not by whether the file is public: a page that is hidden from them could be what makes it so. */
function indexing({ viewer }: Visit): Extra {
  return viewer.user || viewer.shares.length > 0 ? { "X-Robots-Tag": "noindex" } : {};
}

function moved(visit: Visit, path: string): Response {
  return redirect(visit, path + visit.url.search);
}
