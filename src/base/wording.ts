// The theme's strings, and the bits of HTML made from them that the build, the worker and the browser share.
import { type Fill, type Html, html } from "./html.js";
import { isoTime } from "./time.js";

/** The wording for `key`, with `{name}` placeholders filled. */
export type Wording<Key extends string> = (key: Key, values?: Readonly<Record<string, string>>) => string;

export function wordingFrom<Key extends string>(strings: Readonly<Record<Key, string>>): Wording<Key> {
  return (key, values = {}) =>
    withoutDoubledStop(strings[key] ?? key, (name) => values[name]).replace(
      /\{(\w+)\}/g,
      (whole, name: string) => values[name] ?? whole,
    );
}

/** A title such as "What is new?" ends a sentence with a mark of its own, so the full stop after it is left out. */
function withoutDoubledStop(wording: string, textOf: (placeholder: string) => string | undefined): string {
  return wording.replace(/((?:\{\w+\})+)\.(?= |$)/g, (whole, placeholders: string) =>
    /[?!.]$/.test(placeholders.replace(/\{(\w+)\}/g, (_, name: string) => textOf(name) ?? name)) ? placeholders : whole,
  );
}

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** A day in UTC. The theme's script shows it in the visitor's own time zone. `after` follows the day. */
export function timeHtml(seconds: number, language: string, after = ""): Html {
  const format =
    dateFormats.get(language) ?? new Intl.DateTimeFormat(language, { dateStyle: "medium", timeZone: "UTC" });
  dateFormats.set(language, format);
  return html`<time datetime="${isoTime(seconds)}">${format.format(seconds * 1000)}${after}</time>`;
}

/** "Alice edited this page on …" */
export function editedHtml(
  say: Wording<"edited">,
  language: string,
  { author, time }: { author: string; time: number },
): Html {
  return sentenceHtml(say("edited"), { author: html`<bdi>${author}</bdi>`, date: timeHtml(time, language) });
}

/** A piece of wording with HTML in its placeholders. */
export function sentenceHtml(wording: string, values: Readonly<Record<string, Html>>): Html {
  const fills = new Map(Object.entries(values).map(([name, value]) => [`{${name}}`, value]));
  const sentence = withoutDoubledStop(wording, (name) => values[name]?.text.replace(/<[^>]*>/g, ""));
  return html`${sentence.split(/(\{\w+\})/).map((part) => fills.get(part) ?? part)}`;
}

export function pagerHtml(
  page: number,
  pages: number,
  urlOf: (page: number) => string,
  say: Wording<"previous" | "next" | "page_of" | "paging">,
): Html {
  if (pages <= 1) return html``;
  const link = (rel: string, number: number, label: string): Fill =>
    number >= 1 && number <= pages && html`<a class="button" rel="${rel}" href="${urlOf(number)}">${label}</a>`;
  return html`<nav class="pager" aria-label="${say("paging")}">
    ${link("prev", page - 1, say("previous"))}
    <span>${say("page_of", { page: String(page), pages: String(pages) })}</span>
    ${link("next", page + 1, say("next"))}
  </nav>`;
}

export type Badge = "restricted" | "public" | "draft" | "scheduled";

/** A label beside a page's title. */
export function badgeHtml(kind: Badge, text: Fill, hint?: string): Html {
  return html`<span class="badge badge-${kind}"${hint && html` title="${hint}"`}>${text}</span>`;
}
