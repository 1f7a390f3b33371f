import type { RouteIn } from "../../src/format/routes.js";
import type { RouteContext } from "../context.js";
import type { Handler } from "../handler.js";
import type { RequestPath } from "../request-path.js";
import { serveContent } from "./content.js";
import { sendFeed, sendLlms, sendRobots, sendSitemap } from "./feeds.js";
import { sendBacklinks, sendFolderListing, sendPageList, sendRecent } from "./page-list.js";
import { afterSignIn } from "./refusal.js";
import { sendSearch } from "./search.js";
import { sendTag, sendTags } from "./tags.js";

/** The routes that only read the build. An export is made of these. */
const READING_ROUTES: Readonly<Record<RouteIn<"reading">, Handler>> = {
  "-/pages": afterSignIn(sendPageList),
  "-/pages/*": sendFolderListing,
  "-/backlinks/*": sendBacklinks,
  "-/recent": afterSignIn(sendRecent),
  "-/tags": afterSignIn(sendTags),
  "-/tags/*": sendTag,
  "-/search": afterSignIn(sendSearch),
  "robots.txt": sendRobots,
  "sitemap.xml": sendSitemap,
  "feed.xml": sendFeed,
  "llms.txt": sendLlms,
};

const handlers = new Map(Object.entries(READING_ROUTES));

export function serveReading(context: RouteContext, path: RequestPath): Response | Promise<Response> {
  return (handlers.get(path.route) ?? serveContent)(context, path);
}
