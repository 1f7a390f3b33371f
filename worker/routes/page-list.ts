import { folderOf } from "../../src/acl/names.js";
import { escapeHtml } from "../../src/markdown/escape.js";
import { pageUrl } from "../../src/markdown/url.js";
import { sendView } from "../respond.js";
import type { Visit } from "../visit.js";

const PAGE_SIZE = 200;

/** The pages that this visitor may read. */
export function sendPageList(visit: Visit): Promise<Response> {
  const { site, viewer, url } = visit;
  const number = Math.max(1, Math.floor(Number(url.searchParams.get("page"))) || 1);
  const readable = site.manifest.pages.filter((page) => site.allows(viewer, page));
  const items = readable.slice((number - 1) * PAGE_SIZE, number * PAGE_SIZE).map((page) => {
    const link = `<a href="${escapeHtml(pageUrl(site.basePath, page[0]))}">${escapeHtml(site.titleOf(page))}</a>`;
    return `<li>${link} <span class="muted">${escapeHtml(folderOf(page[0]))}</span></li>`;
  });
  const hasMore = readable.length > number * PAGE_SIZE;
  const more = hasMore ? `<p><a rel="next" href="?page=${number + 1}">${escapeHtml(site.say("more"))}</a></p>` : "";
  const list =
    items.length > 0 ? `<ul class="pages">${items.join("")}</ul>` : `<p>${escapeHtml(site.say("no_pages"))}</p>`;
  return sendView(visit, "list", { title: site.say("pages"), content: { html: list + more } });
}
