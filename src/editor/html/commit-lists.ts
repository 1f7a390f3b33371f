import { type Html, html } from "../../base/html.js";
import { timeHtml } from "../../base/wording.js";
import type { EditContext } from "../edit-context.js";
import type { Commit } from "../store/store.js";

/** The items on the page that `?page=` names, with links to newer and older ones. Undefined if there are none at all. */
export async function pagedList<Item>(
  { say, query, host }: EditContext,
  items: AsyncIterable<Item>,
  rowOf: (item: Item, index: number) => Html | Promise<Html>,
): Promise<Html | undefined> {
  const number = /^[1-9]\d{0,3}$/.test(query.get("page") ?? "") ? Number(query.get("page")) : 1;
  const [start, end] = [(number - 1) * host.revisionsPerPage, number * host.revisionsPerPage];
  const rows: Html[] = [];
  let count = 0;
  for await (const item of items) {
    if (++count > end) break;
    if (count > start) rows.push(await rowOf(item, count - 1));
  }
  const pager =
    (number > 1 || count > end) &&
    html`<nav class="pager" aria-label="${say("paging")}">
      ${number > 1 && html`<a class="button" rel="prev" href="?page=${number - 1}">${say("newer")}</a>`}
      ${count > end && html`<a class="button" rel="next" href="?page=${number + 1}">${say("older")}</a>`}</nav>`;
  return count === 0 ? undefined : html`${rows.length > 0 && html`<ol class="rows">${rows}</ol>`}${pager}`;
}

/** Who made a commit, and when. */
export function bylineHtml({ manifest }: EditContext, { author, time }: Commit): Html {
  const clock = new Date(time * 1000).toISOString().slice(11, 16);
  return html`<bdi>${author}</bdi> · ${timeHtml(time, manifest.site.language, ` ${clock} UTC`)}`;
}
