// Who may use the editor's routes that are about no page, going by the rules of the build that is being served.

import { type Fill, html } from "../../src/base/html.js";
import { routeUrl } from "../../src/format/routes.js";
import { type Audience, isSiteAction, SITE_ACTIONS, type SiteAction } from "../../src/format/site-actions.js";
import { isInPerson } from "../auth/signed-in-user.js";
import type { RouteContext } from "../context.js";
import { linkHtml } from "../html/lists.js";

function isAmong({ viewer: { user }, visible }: RouteContext, audience: Audience): boolean {
  return user !== null && isInPerson(user) && visible.isAmong(audience);
}

export function mayAttempt(context: RouteContext, action: SiteAction): boolean {
  return isAmong(context, SITE_ACTIONS[action].openTo);
}

/** For the "not found" page. It depends on the visitor alone, and never on the address. */
export function deletedOfferHtml(context: RouteContext): Fill {
  const { site, editor, exporting } = context;
  if (exporting || !editor.saves || !mayAttempt(context, "deleted")) return null;
  return html`${linkHtml(routeUrl(site.basePath, "-/deleted"), site.say("deleted"), html` class="button"`)} `;
}

/** The account menu's links. Nothing for someone who may use none of them. */
export function manageMenuHtml(context: RouteContext): Fill {
  const { site, editor, waitingRequests } = context;
  if (!editor.saves) return null;
  const links = Object.keys(SITE_ACTIONS)
    .filter(isSiteAction)
    .filter((action) => isAmong(context, SITE_ACTIONS[action].offeredTo ?? SITE_ACTIONS[action].openTo))
    .map((action) => linkHtml(routeUrl(site.basePath, `-/${action}`), labelOf(context, action)));
  const label = waitingRequests ? site.say("manage_waiting", { count: String(waitingRequests) }) : site.say("manage");
  const count = waitingRequests && html`<span class="waiting" aria-hidden="true">${waitingRequests}</span>`;
  return (
    links.length > 0 &&
    html`<details class="manage"><summary class="icon-button" title="${label}"><span class="unseen">${label}</span>${count}</summary><div>${links}</div></details>`
  );
}

function labelOf({ site, waitingRequests }: RouteContext, action: SiteAction): string {
  return action === "requests" && waitingRequests ? `${site.say(action)} (${waitingRequests})` : site.say(action);
}
