import { pageUrl } from "../../src/base/url.js";
import { routeUrl } from "../../src/format/routes.js";
import { recordOnce } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { sha256 } from "../auth/keys.js";
import { holdLink, isInForce, linksOf } from "../auth/tickets.js";
import type { VisitorContext } from "../context.js";
import { redirect, sendMessage } from "../respond.js";

/** `/-/share/SECRET`. The secret moves into a cookie, so that it reaches attachments and leaves the address bar. */
export async function openShare(context: VisitorContext, secret: string): Promise<Response> {
  const { site, viewer } = context;
  const link = await linksOf(site).find(secret);
  if (!link || !isInForce(link, site)) {
    const which = link
      ? { shares: [link.id], by: link.by, reason: "expired" }
      : { ticket: await sha256(secret), reason: "unknown-link" };
    recordOnce(context, null, { event: "sign-in-failed", way: "share", ...which });
    return sendMessage(context, 404, "bad_share");
  }
  recordOnce(context, viewer.user, { event: "share", shares: [link.id], by: link.by, page: link.landing ?? undefined });
  const landing = link.landing === null ? routeUrl(site.basePath, "-/pages") : pageUrl(site.basePath, link.landing);
  return withCookies(redirect(context, landing), [await holdLink(context, { secret, link })]);
}
