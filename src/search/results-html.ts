// The page of results, and the parameters of its address.
import { type Fill, Html, html } from "../base/html.js";
import { pagerHtml } from "../base/wording.js";
import type { Say } from "../format/strings.js";
import { listOf, noticesOf } from "./notices.js";
import { withoutFilters } from "./query.js";
import type { Filters, Hit, Results } from "./results.js";

const PARAMETERS = { folders: "folder", tags: "tag" } as const;
const KINDS = ["folders", "tags"] as const;

export function filtersIn(parameters: URLSearchParams): Filters {
  return { folders: parameters.getAll(PARAMETERS.folders), tags: parameters.getAll(PARAMETERS.tags) };
}

/** Filters that were typed into the query become parameters, so that a link can take one away. */
function urlFor(query: string, filters: Filters, page?: number): string {
  const parameters = new URLSearchParams({ q: withoutFilters(query) });
  for (const kind of KINDS) for (const key of filters[kind]) parameters.append(PARAMETERS[kind], key);
  if (page !== undefined) parameters.set("page", String(page));
  return `?${parameters}`;
}

export function resultsHtml(all: Results, say: Say): Html {
  const { query, total, page, pages, results, filters } = all;
  if (query.trim() === "" && KINDS.every((kind) => filters[kind].length === 0)) {
    return html`<p class="muted">${say("search_help")} ${say("search_filter_help")}</p>`;
  }
  const notices = noticesOf(all, say).join(" ");
  const count = total === 0 ? say("no_results") : say(total === 1 ? "one_result" : "results", { count: String(total) });
  return html`<p class="muted" role="status">${count}</p>
    ${notices !== "" && html`<p dir="auto">${notices}</p>`}
    ${filtersHtml(all, say)}
    ${results.length > 0 && html`<ol class="results">${results.map((hit) => hitHtml(hit, say))}</ol>`}
    ${pagerHtml(page, pages, (number) => urlFor(query, filters, number), say)}`;
}

function filtersHtml({ query, filters, facets }: Results, say: Say): Fill {
  const groups = KINDS.flatMap((kind) => {
    const chosen = filters[kind].map((key) => {
      const url = urlFor(query, { ...filters, [kind]: filters[kind].filter((other) => other !== key) });
      return html`<a class="chosen" href="${url}" aria-label="${say("search_remove_filter", { name: key })}"><bdi>${key}</bdi> ×</a>`;
    });
    const offered = (facets?.[kind] ?? []).map(({ key, count }) => {
      const url = urlFor(query, { ...filters, [kind]: kind === "folders" ? [key] : [...filters[kind], key] });
      return html`<a href="${url}"><bdi>${key}</bdi> <span class="muted">${count}</span></a>`;
    });
    const links = [...chosen, ...offered];
    return links.length === 0 ? [] : html`<p><span class="muted">${say(`search_${kind}`)}</span>${links}</p>`;
  });
  return groups.length > 0 && html`<nav class="filters" aria-label="${say("search_filters")}">${groups}</nav>`;
}

function hitHtml({ kind, url, folder, titleHtml, snippetHtml, section, missing }: Hit, say: Say): Html {
  const under = section && html`<span class="section"> › ${new Html(section.titleHtml)}</span>`;
  const place = [kind === "attachment" && say("search_attachment"), folder].filter(Boolean).join(" · ");
  return html`<li>
    <a href="${section?.url ?? url}" dir="auto">${new Html(titleHtml)}${under}</a> <bdi class="muted">${place}</bdi>
    <p dir="auto">${new Html(snippetHtml)}</p>
    ${missing.length > 0 && html`<p class="muted" dir="auto">${say("search_missing", { words: listOf(missing) })}</p>`}
  </li>`;
}
