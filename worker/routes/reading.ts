import type { VisitorContext } from "../context.js";
import type { RequestPath } from "../request-path.js";
import { serveContent } from "./content.js";
import { sendFeed, sendLlms, sendRobots, sendSitemap } from "./feeds.js";
import { sendBacklinks, sendFolderListing, sendPageList, sendRecent } from "./page-list.js";
import { sendSearch } from "./search.js";
import { sendTag, sendTags } from "./tags.js";

export type Handler = (context: VisitorContext, path: RequestPath) => Response | Promise<Response>;

/** The routes that only read the build. An export is made of these. */
const READING: ReadonlyMap<string, Handler> = new Map<string, Handler>([
  ["-/pages", sendPageList],
  ["-/pages/*", sendFolderListing],
  ["-/backlinks/*", sendBacklinks],
  ["-/recent", sendRecent],
  ["-/tags", sendTags],
  ["-/tags/*", sendTag],
  ["-/search", sendSearch],
  ["robots.txt", sendRobots],
  ["sitemap.xml", sendSitemap],
  ["feed.xml", sendFeed],
  ["llms.txt", sendLlms],
]);

export function serveReading(context: VisitorContext, path: RequestPath): Response | Promise<Response> {
  return (READING.get(path.route) ?? serveContent)(context, path);
}
