// The interface's own words, for the build, the worker and the browser.
import { escapeHtml } from "./html.js";
import { isoTime } from "./time.js";

/** The wording for `key`, with `{name}` placeholders filled. */
export type Wording<Key extends string> = (key: Key, values?: Readonly<Record<string, string>>) => string;

export function sayer<Key extends string>(strings: Readonly<Record<Key, string>>): Wording<Key> {
  return (key, values = {}) =>
    (strings[key] ?? key).replace(/\{(\w+)\}/g, (whole, name: string) => values[name] ?? whole);
}

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** A day in UTC. The theme's script shows it in the visitor's own time. */
export function timeHtml(seconds: number, language: string): string {
  const format =
    dateFormats.get(language) ?? new Intl.DateTimeFormat(language, { dateStyle: "medium", timeZone: "UTC" });
  dateFormats.set(language, format);
  return `<time datetime="${isoTime(seconds)}">${escapeHtml(format.format(seconds * 1000))}</time>`;
}

/** "Alice edited this page on …", as HTML. */
export function editedHtml(
  say: Wording<"edited">,
  language: string,
  { author, time }: { author: string; time: number },
): string {
  const values: Readonly<Record<string, string>> = {
    author: `<bdi>${escapeHtml(author)}</bdi>`,
    date: timeHtml(time, language),
  };
  return escapeHtml(say("edited")).replace(/\{(author|date)\}/g, (_, name: string) => values[name] ?? "");
}

export function pagerHtml(
  page: number,
  pages: number,
  urlOf: (page: number) => string,
  say: Wording<"previous" | "next" | "page_of" | "paging">,
): string {
  if (pages <= 1) return "";
  const link = (rel: string, number: number, key: "previous" | "next"): string =>
    number < 1 || number > pages
      ? ""
      : `<a class="button" rel="${rel}" href="${escapeHtml(urlOf(number))}">${escapeHtml(say(key))}</a>`;
  const place = escapeHtml(say("page_of", { page: String(page), pages: String(pages) }));
  const label = escapeHtml(say("paging"));
  return `<nav class="pager" aria-label="${label}">${link("prev", page - 1, "previous")}<span>${place}</span>${link("next", page + 1, "next")}</nav>`;
}
