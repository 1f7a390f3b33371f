import { Html, html } from "../base/html.js";
import { pagerHtml } from "../base/wording.js";
import type { Say } from "../format/strings.js";
import type { Hit, Results } from "./results.js";

export function resultsHtml({ query, total, page, pages, results }: Results, say: Say): Html {
  if (query.trim() === "") return html`<p class="muted">${say("search_help")}</p>`;
  const count = total === 0 ? say("no_results") : say(total === 1 ? "one_result" : "results", { count: String(total) });
  const urlOf = (number: number): string => `?${new URLSearchParams({ q: query, page: String(number) })}`;
  return html`<p class="muted" role="status">${count}</p>
    ${results.length > 0 && html`<ol class="results">${results.map(hitHtml)}</ol>`}
    ${pagerHtml(page, pages, urlOf, say)}`;
}

function hitHtml({ url, folder, titleHtml, snippetHtml }: Hit): Html {
  return html`<li>
    <a href="${url}" dir="auto">${new Html(titleHtml)}</a> <bdi class="muted">${folder}</bdi>
    <p dir="auto">${new Html(snippetHtml)}</p>
  </li>`;
}
