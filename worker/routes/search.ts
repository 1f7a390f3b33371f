import { html } from "../../src/base/html.js";
import { filtersIn, resultsHtml } from "../../src/search/results-html.js";
import type { RouteContext } from "../context.js";
import { askedPage } from "../html/lists.js";
import { sendText, sendView } from "../respond.js";

export async function sendSearch(context: RouteContext): Promise<Response> {
  const { site, visible, request, url } = context;
  const accepted = request.headers.get("Accept") ?? "";
  const asJson = accepted.includes("application/json") && !accepted.includes("text/html");
  const options = { ...filtersIn(url.searchParams), withFacets: !asJson };
  const results = await visible.search(url.searchParams.get("q") ?? "", askedPage(context), options);
  if (asJson) return sendText(context, "application/json", JSON.stringify(results));
  const notice = context.exporting && html`<noscript><p>${site.say("search_needs_script")}</p></noscript>`;
  const content = html`${notice}${resultsHtml(results, site.say)}`;
  return sendView(context, "search", { query: results.query, content });
}
