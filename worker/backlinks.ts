import { escapeHtml } from "../src/base/html.js";
import { foldPath } from "../src/base/paths.js";
import { pageUrl } from "../src/base/url.js";
import type { PageEntry, StoredList } from "../src/format/manifest.js";
import type { VisitorContext } from "./context.js";
import { linkHtml, pageLinkHtml } from "./lists.js";

const SHOWN_ON_A_PAGE = 12;

/** The pages of a stored list that this visitor is shown. */
export function visiblePages(
  { site, viewer }: VisitorContext,
  { pages }: StoredList,
  most = Number.POSITIVE_INFINITY,
): PageEntry[] {
  const shown: PageEntry[] = [];
  for (const [name, guard] of pages) {
    const page = viewer.passes(guard) && site.pages.get(foldPath(name));
    if (page && shown.push(page) >= most) break;
  }
  return shown;
}

export function backlinksHtml(context: VisitorContext, list: StoredList, key: string): string {
  const { site } = context;
  const pages = visiblePages(context, list, SHOWN_ON_A_PAGE + 1);
  if (pages.length === 0) return "";
  const links = pages.slice(0, SHOWN_ON_A_PAGE).map((page) => pageLinkHtml(context, page));
  if (pages.length > SHOWN_ON_A_PAGE) {
    links.push(linkHtml(pageUrl(site.basePath, `-/backlinks/${site.pages.get(key)?.[0]}`), site.say("more")));
  }
  const title = escapeHtml(site.say("backlinks"));
  return `<nav class="backlinks" aria-label="${title}"><h2 class="box-title">${title}</h2><ul>${links.map((link) => `<li>${link}</li>`).join("")}</ul></nav>`;
}
