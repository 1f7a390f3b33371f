import { type Fill, type Html, html } from "../../src/base/html.js";
import { folderOf } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { pagerHtml } from "../../src/base/wording.js";
import type { StringKey } from "../../src/format/strings.js";
import type { HttpContext } from "../context.js";
import type { LazyList } from "../visible/lazy-list.js";
import type { VisiblePage } from "../visible/page.js";

const ROWS_PER_PAGE = 100;

export function linkHtml(url: string, text: string, attributes?: Fill): Html {
  return html`<a href="${url}" dir="auto"${attributes}>${text}</a>`;
}

export function pageLinkHtml({ site }: HttpContext, page: VisiblePage): Html {
  return linkHtml(pageUrl(site.basePath, page.name), page.title);
}

export function pageRowHtml(context: HttpContext, page: VisiblePage, remark?: Html): Html {
  const folder = folderOf(page.name);
  return html`<li>
    <span>${pageLinkHtml(context, page)}${folder && html` <bdi class="muted">${folder}</bdi>`}</span>
    ${remark?.text && html` <span class="muted">${remark}</span>`}
  </li>`;
}

/** Which page of a list was asked for, from 1. */
export function askedPage({ url }: HttpContext): number {
  const typed = url.searchParams.get("page") ?? "";
  return /^[1-9]\d{0,8}$/.test(typed) ? Number(typed) : 1;
}

/** The page of a list that was asked for, or its last. */
export function paginate<Row>(
  context: HttpContext,
  all: LazyList<Row>,
  size: number,
): { rows: Row[]; page: number; pages: number } {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const page = Math.min(askedPage(context), pages);
  return { rows: all.slice((page - 1) * size, page * size), page, pages };
}

export function listHtml<Row>(
  context: HttpContext,
  all: LazyList<Row>,
  rowHtml: (row: Row) => Html,
  whenEmpty: StringKey,
  className = "pages",
): Html {
  const { say } = context.site;
  if (all.length === 0) return html`<p class="muted">${say(whenEmpty)}</p>`;
  const { rows, page, pages } = paginate(context, all, ROWS_PER_PAGE);
  return html`<ul class="${className}">${rows.map(rowHtml)}</ul>${pagerHtml(page, pages, (number) => `?page=${number}`, say)}`;
}

export function pageListHtml(context: HttpContext, pages: LazyList<VisiblePage>): Html {
  return listHtml(context, pages, (page) => pageRowHtml(context, page), "no_pages");
}
