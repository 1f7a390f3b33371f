import { isRight } from "../../src/acl/rights.js";
import { html } from "../../src/base/html.js";
import { pageUrl } from "../../src/base/url.js";
import type { RouteContext } from "../context.js";
import { accessFormHtml, accessTableHtml, verdictHtml } from "../html/access.js";
import type { RequestPath } from "../request-path.js";
import { sendMessage, sendView } from "../respond.js";
import { notFound } from "./refusal.js";

/** Who may do what on a page, and why. */
export async function sendAccess(context: RouteContext, { rest }: RequestPath): Promise<Response> {
  const { site, visible, url } = context;
  const { say } = site;
  const page = visible.page(rest);
  if (!page) return notFound(context);
  const access = await page.access();
  if (!access) return sendMessage(context, 403, "access_refused");

  const [who, askedRight] = [url.searchParams.get("as"), url.searchParams.get("right") ?? "read"];
  const right = isRight(askedRight) ? askedRight : "read";
  const chosen = access.rows.find(({ audience }) => audience.id === who || audience.id === `user:${who}`)?.audience;
  const verdict =
    chosen && right === askedRight
      ? verdictHtml(say, access, chosen, right)
      : who !== null && html`<p role="alert">${say("access_unknown")}</p>`;
  const content = html`<div class="markdown">
    <p><a href="${pageUrl(site.basePath, page.name)}">${say("access_back", { name: page.title })}</a></p>
    ${accessFormHtml(say, access.rows, chosen, right)}${verdict}${accessTableHtml(say, access)}
  </div>`;
  return sendView(context, "list", { title: say("access_title", { name: page.title }), content });
}
