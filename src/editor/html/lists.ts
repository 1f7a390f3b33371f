// Tables, filters and pages of results, for the routes that are about no page.

import { dateWriter } from "../../base/date-writer.js";
import { type Fill, type Html, html } from "../../base/html.js";
import { foldTypedName } from "../../base/names.js";
import { pagerHtml } from "../../base/wording.js";
import type { StringKey } from "../../format/strings.js";
import type { EditContext } from "../edit-context.js";
import type { FormContext } from "../form-context.js";
import { textField } from "./parts.js";

const ROWS_PER_PAGE = 50;

export type Query = Readonly<Record<string, string | undefined>>;

/** This route, with a query. Empty values are left out. */
export function urlWith(context: FormContext, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value] as [string, string]] : []));
  return context.actionUrl(context.request.action) + (pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : "");
}

/** This request's address, with some of its query changed. */
export function sameUrl(context: FormContext, changes: Query = {}): string {
  return urlWith(context, { ...Object.fromEntries(context.query), ...changes });
}

/** The query's value if it is one of the choices, and otherwise the first. */
export function choiceOf<Choice extends string>(
  { query }: FormContext,
  name: string,
  choices: readonly [Choice, ...Choice[]],
): Choice {
  return choices.find((choice) => choice === query.get(name)) ?? choices[0];
}

/** A tab for each `view` of this route. The first has no query. */
export function viewTabsHtml<View extends string>(
  context: FormContext,
  labels: Readonly<Record<View, StringKey>>,
  current: View,
): Html {
  const links = Object.entries<StringKey>(labels).map(([view, label], index) => {
    const url = urlWith(context, index === 0 ? {} : { view });
    return html`<a href="${url}"${view === current && html` aria-current="page"`}>${context.say(label)}</a>`;
  });
  return html`<nav class="tabs" aria-label="${context.say(context.request.action)}">${links}</nav>`;
}

/** A form that asks for the same view again, with other `fields`. `kept` is the part of the query that names the view. */
export function filtersHtml({ say }: FormContext, kept: Query, fields: readonly Html[], more?: Fill): Html {
  return html`<form class="field-row" method="get">${hiddenFields(kept)}${fields}
    <div class="buttons"><button class="button">${say("list_show")}</button>${more}</div></form>`;
}

export function hiddenFields(fields: Query): Fill {
  return Object.entries(fields).map(
    ([name, value]) => value !== undefined && html`<input type="hidden" name="${name}" value="${value}">`,
  );
}

/** Without letter case or accents, so that `zoe` finds Zoë. */
export function searchable(text: string): string {
  return foldTypedName(text).normalize("NFD").replace(/\p{M}/gu, "");
}

/** Whether a `searchable` text has each word of the query's `q`. */
export function matcherOf({ query }: FormContext): (text: string) => boolean {
  const words = searchable(query.get("q") ?? "").split(/\s+/, 20);
  return (text) => words.every((word) => text.includes(word));
}

/** On a phone each row becomes a block, whose cells are labelled by `data-label`. */
export function tableHtml(headers: readonly string[], rows: readonly (readonly Fill[])[]): Html {
  const rowHtml = (cells: readonly Fill[]): Html =>
    html`<tr>${cells.map((cell, index) => html`<td data-label="${headers[index]}">${cell}</td>`)}</tr>`;
  const head = headers.map((header) => (header === "" ? html`<td></td>` : html`<th scope="col">${header}</th>`));
  return html`<table class="records"><thead><tr>${head}</tr></thead><tbody>${rows.map(rowHtml)}</tbody></table>`;
}

/** The page of a table that the query's `page` asks for. Only its own rows are written. `empty` stands for no rows. */
export function pagedTableHtml<Row>(
  context: FormContext,
  headers: readonly string[],
  rows: readonly Row[],
  cellsOf: (row: Row) => readonly Fill[],
  empty: StringKey = "list_empty",
): Html {
  const { say, query } = context;
  if (rows.length === 0) return html`<p class="muted">${say(empty)}</p>`;
  const pages = Math.ceil(rows.length / ROWS_PER_PAGE);
  const page = Math.min(pages, Math.max(1, Math.floor(Number(query.get("page"))) || 1));
  const shown = rows.slice((page - 1) * ROWS_PER_PAGE, page * ROWS_PER_PAGE);
  const pager = pagerHtml(page, pages, (number) => sameUrl(context, { page: String(number) }), say);
  return html`${tableHtml(headers, shown.map(cellsOf))}${pager}`;
}

/** A date and a time in the wiki's time zone. */
export function momentWriter({ manifest, wiki }: EditContext): (moment: number) => string {
  return dateWriter(manifest.site.language, wiki.settings.timezone, { dateStyle: "medium", timeStyle: "short" });
}

export function dateField(name: string, label: string, value: string, hint?: string): Html {
  return textField(name, label, value, hint, html` type="date"`);
}
