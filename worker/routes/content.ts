import { foldPath } from "../../src/base/paths.js";
import { pageUrl, urlOf } from "../../src/base/url.js";
import { Cache } from "../cache.js";
import { compose } from "../compose.js";
import type { RouteContext } from "../context.js";
import { type RequestPath, withoutMd } from "../request-path.js";
import { type ExtraHeaders, type FinishedResponse, finish, redirect, sendFinished, sendText } from "../respond.js";
import type { VisiblePage } from "../visible/page.js";
import { sendAttachment } from "./file.js";
import { type Content, findContent, redirectTarget } from "./find-content.js";
import { sendFolder, sendPageList } from "./page-list.js";
import { explainRefusal, notFound } from "./refusal.js";

const HEADER_BYTES = 2048;

const finishedPages = new Cache<FinishedResponse>("responses");

/** Pages, folders and attachments: every address that is not in the table of routes. */
export async function serveContent(context: RouteContext, { key, spelt }: RequestPath): Promise<Response> {
  const { site, visible, url } = context;
  if (key === "") {
    return url.pathname === `${site.basePath}/` ? serveHome(context) : moved(context, `${site.basePath}/`);
  }
  const found = findContent(context, key);
  if (found?.kind === "outside") return redirect(context, found.url);
  if (found) {
    if (found.kind !== "moved" && spelt === found.path) return send(context, found);
    return moved(context, urlOf(site.basePath, found.path), found.kind === "moved" ? found.fragment : "");
  }
  const disclosure = visible.disclosure([key, withoutMd(key)], key);
  return disclosure ? explainRefusal(context, disclosure) : notFound(context);
}

function send(context: RouteContext, found: Content): Promise<Response> {
  if (found.kind === "page") return sendPage(context, found.page);
  if (found.kind === "markdown") return sendMarkdown(context, found.page);
  if (found.kind === "file") return sendAttachment(context, found.file, robotsHeader(context));
  return sendFolder(context, found.folder);
}

async function serveHome(context: RouteContext): Promise<Response> {
  const { site, viewer, visible } = context;
  const home = visible.home();
  if (home) return sendPage(context, home);
  // An imported wiki's front page keeps its own name, and has Home for an alias.
  const front = visible.pageWithAlias(foldPath("Home"));
  if (front) return redirect(context, pageUrl(site.basePath, front.name));
  return viewer.user || visible.hasPages ? sendPageList(context) : notFound(context);
}

async function sendPage(context: RouteContext, page: VisiblePage): Promise<Response> {
  const { site, viewer, client, url } = context;
  const key = foldPath(page.name);
  const target = redirectTarget(page);
  if (target && !url.searchParams.has("redirect")) return redirect(context, pageUrl(site.basePath, target.name));
  const render = async () => finish(context, "text/html", await compose(context, await page.segments(), { key }));
  if (context.outcome) return sendFinished(context, await render());
  // A viewer belongs to one build, so nothing cached under its id outlives a change of rules.
  const cacheKey = `${viewer.id} ${context.waitingRequests ?? 0} ${client.origin} ${url.href}`;
  let finished = finishedPages.get(cacheKey);
  if (!finished) {
    finished = await render();
    finishedPages.set(cacheKey, finished, finished.body.buffer.byteLength + HEADER_BYTES);
  }
  return sendFinished(context, finished);
}

async function sendMarkdown(context: RouteContext, page: VisiblePage): Promise<Response> {
  return sendText(context, "text/markdown", await page.text("markdown"), robotsHeader(context));
}

/** It depends on who asks, not on whether the file is public: a page that is hidden from them could make it public. */
function robotsHeader({ viewer }: RouteContext): ExtraHeaders {
  return viewer.user || viewer.shares.length > 0 ? { "X-Robots-Tag": "noindex" } : {};
}

function moved(context: RouteContext, path: string, fragment = ""): Response {
  return redirect(context, path + context.url.search + fragment);
}
