import { Explainer } from "../../src/acl/explain.js";
import { isRight } from "../../src/acl/rights.js";
import { withFacts } from "../../src/acl/user-directory.js";
import { verdictOf } from "../../src/acl/verdict.js";
import { escapeHtml, Html } from "../../src/base/html.js";
import { pageUrl } from "../../src/base/url.js";
import { readPageRules } from "../access/page-rules.js";
import { populationOf, rowsOf } from "../access/rows.js";
import { AccessView } from "../access/view.js";
import type { VisitorContext } from "../context.js";
import type { RequestPath } from "../request-path.js";
import { sendMessage, sendView } from "../respond.js";
import { notFound } from "./refusal.js";

/** Who may do what on a page, and why, for those who hold `admin` on it. */
export async function sendAccess(context: VisitorContext, { rest }: RequestPath): Promise<Response> {
  const { site, viewer, url } = context;
  const page = site.readable(viewer, rest);
  if (!page) return notFound(context);
  if (!site.allows(viewer, page, "admin")) return sendMessage(context, 403, "access_refused");

  const rules = await readPageRules(context, page);
  const rows = rowsOf(context, rules);
  const view = new AccessView(site, rules.hiddenGroups);
  const [as, asked] = [url.searchParams.get("as"), url.searchParams.get("right") ?? "read"];
  const right = isRight(asked) ? asked : "read";
  const chosen = rows.find(({ audience }) => audience.id === as || audience.id === `user:${as}`)?.audience;

  let answer = as === null ? "" : view.unknown();
  if (chosen && right === asked) {
    const population = populationOf(site);
    const explainer = new Explainer(population.graph, withFacts(population.ownPrincipals(chosen.person), chosen.facts));
    answer = view.verdict(chosen, right, verdictOf(explainer, rules.guards, right, rules.sections));
  }
  const name = site.titleOf(page);
  const back = `<a href="${escapeHtml(pageUrl(site.basePath, page[0]))}">${escapeHtml(site.say("access_back", { name }))}</a>`;
  const html = `<div class="markdown"><p>${back}</p>${view.form(rows, chosen, right)}${answer}${view.table(rows)}</div>`;
  return sendView(context, "list", { title: site.say("access_title", { name }), content: new Html(html) });
}
