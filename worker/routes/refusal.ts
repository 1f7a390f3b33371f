import { escapeHtml } from "../../src/base/html.js";
import { signInUrl } from "../compose.js";
import { isBrowser, type Visit } from "../context.js";
import { createOfferHtml } from "../edit/offers.js";
import { type Extra, redirect, sendView } from "../respond.js";

export const BASIC_CHALLENGE: Extra = { "WWW-Authenticate": 'Basic realm="wiki", charset="UTF-8"' };

/** A 401 must carry a challenge, and this one opens no dialog in a browser. */
export const FORM_CHALLENGE: Extra = { "WWW-Authenticate": 'Form realm="wiki"' };

/** The answer for what is missing and for what is hidden. It is not told which, so it cannot differ. */
export async function notFound(visit: Visit): Promise<Response> {
  const { site, viewer } = visit;
  if (mustSignInFirst(visit)) return redirect(visit, signInUrl(visit));
  const message = site.say(visit.exporting ? "no_such_page" : viewer.user ? "not_found_signed_in" : "not_found");
  const content = { html: createOfferHtml(visit) + signInOffer(visit).html };
  return sendView(visit, "message", { title: site.say("not_found_title"), message, content }, 404);
}

/** The answer for something that exists, but not for this visitor. */
export async function refuse(visit: Visit, name: string, owner?: string): Promise<Response> {
  const { site, viewer } = visit;
  if (site.manifest.site.refuse === "hide" || mustSignInFirst(visit)) return notFound(visit);
  const contacts = owner ?? (site.manifest.site.contacts.join(", ") || site.say("whoever_runs_it"));
  const slots = {
    title: site.say("refused_title"),
    message: site.say(viewer.user ? "refused_signed_in" : "refused", { name, contacts }),
    content: signInOffer(visit),
  };
  if (viewer.user) return sendView(visit, "message", slots, 403);
  return sendView(visit, "message", slots, 401, isBrowser(visit) ? FORM_CHALLENGE : BASIC_CHALLENGE);
}

export function readsAnything({ site, viewer }: Visit): boolean {
  viewer.readsAnything ??= site.manifest.pages.some((page) => site.allows(viewer, page));
  return viewer.readsAnything;
}

function mustSignInFirst(visit: Visit): boolean {
  return !visit.viewer.user && isBrowser(visit) && !readsAnything(visit);
}

function signInOffer(visit: Visit): { html: string } {
  if (visit.exporting) return { html: "" };
  const label = visit.site.say(visit.viewer.user ? "sign_in_as_another" : "sign_in");
  return {
    html: `<a class="button primary" data-sign-in href="${escapeHtml(signInUrl(visit))}">${escapeHtml(label)}</a>`,
  };
}
