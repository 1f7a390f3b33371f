import { escapeHtml } from "../base/html.js";
import { pagerHtml } from "../base/wording.js";
import type { Say } from "../format/strings.js";
import type { Results } from "./search.js";

export function resultsHtml({ query, total, page, pages, results }: Results, say: Say): string {
  if (query.trim() === "") return `<p class="muted">${escapeHtml(say("search_help"))}</p>`;
  const items = results.map(
    ({ url, folder, titleHtml, snippetHtml }) =>
      `<li><a href="${escapeHtml(url)}" dir="auto">${titleHtml}</a> <bdi class="muted">${escapeHtml(folder)}</bdi>` +
      `<p dir="auto">${snippetHtml}</p></li>`,
  );
  const count = total === 0 ? say("no_results") : say(total === 1 ? "one_result" : "results", { count: String(total) });
  const list = items.length > 0 ? `<ol class="results">${items.join("")}</ol>` : "";
  const urlOf = (number: number): string => `?${new URLSearchParams({ q: query, page: String(number) })}`;
  return `<p class="muted" role="status">${escapeHtml(count)}</p>${list}${pagerHtml(page, pages, urlOf, say)}`;
}
