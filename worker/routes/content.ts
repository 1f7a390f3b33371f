import { foldPath, INDEX_PAGES, inFolder } from "../../src/acl/names.js";
import type { PageEntry } from "../../src/build/manifest.js";
import { pagePath, pageUrl, urlOf } from "../../src/markdown/url.js";
import { compose, spanOf } from "../compose.js";
import type { RequestPath } from "../request-path.js";
import { redirect, sendHtml } from "../respond.js";
import type { Visit } from "../visit.js";
import { sendAttachment } from "./file.js";
import { sendPageList } from "./page-list.js";
import { notFound, readsAnything, refuse } from "./refusal.js";

/** Pages and attachments. Whatever the visitor may not read is passed over, exactly as if it were absent. */
export async function serveContent(visit: Visit, { key, spelt }: RequestPath): Promise<Response> {
  const { site, viewer, url } = visit;
  const readable = (pageKey: string): PageEntry | undefined => {
    const page = site.pages.get(pageKey);
    return page && site.allows(viewer, page) ? page : undefined;
  };
  if (key === "")
    return url.pathname === `${site.basePath}/` ? serveHome(visit, readable) : moved(visit, `${site.basePath}/`);

  const page = readable(key);
  if (page) return spelt === pagePath(page[0]) ? sendPage(visit, page) : moved(visit, pageUrl(site.basePath, page[0]));
  const file = site.files.get(key);
  if (file && viewer.passes(file[1])) {
    return spelt === file[0] ? sendAttachment(visit, file) : moved(visit, urlOf(site.basePath, file[0]));
  }

  if (key === "index.html") return readsAnything(visit) ? moved(visit, `${site.basePath}/`) : notFound(visit);
  const meant = otherMeanings(key).map(readable).find(Boolean);
  if (meant) return moved(visit, pageUrl(site.basePath, meant[0]));
  const hidden = site.pages.get(key);
  if (hidden) return refuse(visit, hidden[0], hidden[5]?.owner);
  return file ? refuse(visit, file[0]) : notFound(visit);
}

/** The pages that other hosts' spellings stand for: `Page.html`, `Page/index.html`, a folder. */
function otherMeanings(key: string): string[] {
  const bare = key.replace(/\.html?$/, "");
  const folder = bare.replace(/\/index$/, "");
  return [bare, folder, ...INDEX_PAGES.map((index) => inFolder(folder, index))];
}

function serveHome(visit: Visit, readable: (key: string) => PageEntry | undefined): Promise<Response> {
  const home = INDEX_PAGES.map(readable).find(Boolean);
  if (home) return sendPage(visit, home);
  return visit.viewer.user || readsAnything(visit) ? sendPageList(visit) : notFound(visit);
}

async function sendPage(visit: Visit, page: PageEntry): Promise<Response> {
  return sendHtml(visit, await compose(visit, spanOf(page), {}, foldPath(page[0])));
}

function moved(visit: Visit, path: string): Response {
  return redirect(visit, path + visit.url.search);
}
