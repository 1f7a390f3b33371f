// The form that asks for access. It is made from the address alone, so it is the same for a missing page and a hidden one.

import { type Html, html } from "../../src/base/html.js";
import { RIGHT_FOR } from "../../src/format/actions.js";
import { isUnderOwnPrefix, routeUrl } from "../../src/format/routes.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { HttpContext, RouteContext } from "../context.js";
import { readRequestPath } from "../request-path.js";

export const MAX_REASON_LENGTH = 1000;
export const MAX_ADDRESS_LENGTH = 500;

/** For the page that refuses this request. Null if the visitor cannot ask, or the address could be no page's. */
export function requestOfferHtml(context: RouteContext): Html | null {
  const { viewer, editor, url, site } = context;
  if (!editor.saves || !viewer.user || !isInPerson(viewer.user)) return null;
  const path = readRequestPath(url, site.basePath);
  if (!path) return null;
  const [, action = "", ...rest] = path.spelt.split("/");
  const isPageAction = isUnderOwnPrefix(path.key) && Object.hasOwn(RIGHT_FOR, action);
  const address = isPageAction ? rest.join("/") : isUnderOwnPrefix(path.key) ? "" : path.spelt;
  return address === "" || address.length > MAX_ADDRESS_LENGTH ? null : requestFormHtml(context, address, "");
}

export function requestFormHtml({ site }: HttpContext, address: string, reason: string): Html {
  const { say, basePath } = site;
  return html`<form class="card ask-access" method="post" action="${routeUrl(basePath, "-/requests")}">
    <input type="hidden" name="page" value="${address}">
    <label for="-reason">${say("request_reason")}</label>
    <textarea id="-reason" name="reason" rows="2" maxlength="${MAX_REASON_LENGTH}" dir="auto" aria-describedby="-reason-hint">\n${reason}</textarea>
    <p class="muted" id="-reason-hint">${say("request_hint")}</p>
    <button class="button primary">${say("request_access")}</button>
  </form>`;
}
