import { escapeHtml } from "../src/base/html.js";
import { folderOf } from "../src/base/paths.js";
import { pageUrl } from "../src/base/url.js";
import { pagerHtml } from "../src/base/wording.js";
import type { PageEntry } from "../src/format/manifest.js";
import type { StringKey } from "../src/format/strings.js";
import type { VisitorContext } from "./context.js";

const ROWS_PER_PAGE = 100;

export function linkHtml(url: string, text: string, attributes = ""): string {
  return `<a href="${escapeHtml(url)}" dir="auto"${attributes}>${escapeHtml(text)}</a>`;
}

export function pageLinkHtml({ site }: VisitorContext, page: PageEntry): string {
  return linkHtml(pageUrl(site.basePath, page[0]), site.titleOf(page));
}

/** A page's title, its folder, and a remark that is already HTML. */
export function pageRowHtml(context: VisitorContext, page: PageEntry, remark = ""): string {
  const folder = folderOf(page[0]);
  const place = folder && ` <bdi class="muted">${escapeHtml(folder)}</bdi>`;
  return `<li><span>${pageLinkHtml(context, page)}${place}</span>${remark && ` <span class="muted">${remark}</span>`}</li>`;
}

/** Which page of a list was asked for, from 1. */
export function askedPage({ url }: VisitorContext): number {
  const typed = url.searchParams.get("page") ?? "";
  return /^[1-9]\d{0,8}$/.test(typed) ? Number(typed) : 1;
}

/** The page of a list that was asked for, or its last. */
export function pageOf<Row>(
  context: VisitorContext,
  rows: readonly Row[],
  size: number,
): { rows: Row[]; page: number; pages: number } {
  const pages = Math.max(1, Math.ceil(rows.length / size));
  const page = Math.min(askedPage(context), pages);
  return { rows: rows.slice((page - 1) * size, page * size), page, pages };
}

export function listHtml<Row>(
  context: VisitorContext,
  all: readonly Row[],
  rowHtml: (row: Row) => string,
  whenEmpty: StringKey,
  kind = "pages",
): string {
  const { say } = context.site;
  if (all.length === 0) return `<p class="muted">${escapeHtml(say(whenEmpty))}</p>`;
  const { rows, page, pages } = pageOf(context, all, ROWS_PER_PAGE);
  return `<ul class="${kind}">${rows.map(rowHtml).join("")}</ul>${pagerHtml(page, pages, (number) => `?page=${number}`, say).text}`;
}
