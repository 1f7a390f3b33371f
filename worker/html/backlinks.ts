import { type Fill, html } from "../../src/base/html.js";
import { required } from "../../src/base/invariant.js";
import { foldPath, type PathKey } from "../../src/base/paths.js";
import { routeUrl } from "../../src/format/routes.js";
import type { RouteContext } from "../context.js";
import type { VisiblePage } from "../visible/page.js";
import type { VisibleSlot } from "../visible/segments.js";
import { linkHtml, pageLinkHtml } from "./lists.js";

const SHOWN_ON_A_PAGE = 12;

/** The pages that a `backlinks` slot lists. */
export function pagesIn({ visible }: RouteContext, slot: VisibleSlot, limit = Number.POSITIVE_INFINITY): VisiblePage[] {
  const pages: VisiblePage[] = [];
  for (const name of slot.listed()) {
    const page = visible.page(foldPath(name));
    if (page && pages.push(page) >= limit) break;
  }
  return pages;
}

export function backlinksHtml(context: RouteContext, key: PathKey, slot: VisibleSlot): Fill {
  const { site, visible } = context;
  const pages = pagesIn(context, slot, SHOWN_ON_A_PAGE + 1);
  if (pages.length === 0) return null;
  const links = pages.slice(0, SHOWN_ON_A_PAGE).map((page) => pageLinkHtml(context, page));
  if (pages.length > SHOWN_ON_A_PAGE) {
    const { name } = required(visible.page(key), "the page that has backlinks");
    links.push(linkHtml(routeUrl(site.basePath, "-/backlinks/*", name), site.say("more")));
  }
  const title = site.say("backlinks");
  return html`<nav class="backlinks" aria-label="${title}">
    <h2 class="box-title">${title}</h2>
    <ul>${links.map((link) => html`<li>${link}</li>`)}</ul>
  </nav>`;
}
