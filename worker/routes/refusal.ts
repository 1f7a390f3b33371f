import { escapeHtml, Html } from "../../src/base/html.js";
import { signInUrl } from "../compose.js";
import { isBrowser, type VisitorContext } from "../context.js";
import { createOfferHtml } from "../edit/offers.js";
import { type Extra, redirect, sendView } from "../respond.js";

export const BASIC_CHALLENGE: Extra = { "WWW-Authenticate": 'Basic realm="wiki", charset="UTF-8"' };

/** A 401 must carry a challenge, and this one opens no dialog in a browser. */
export const FORM_CHALLENGE: Extra = { "WWW-Authenticate": 'Form realm="wiki"' };

/** The answer for what is missing and for what is hidden. It is not told which, so it cannot differ. */
export async function notFound(context: VisitorContext): Promise<Response> {
  const { site, viewer } = context;
  if (mustSignInFirst(context)) return redirect(context, signInUrl(context));
  const message = site.say(context.exporting ? "no_such_page" : viewer.user ? "not_found_signed_in" : "not_found");
  const content = new Html(createOfferHtml(context) + signInOffer(context).html);
  return sendView(context, "message", { title: site.say("not_found_title"), message, content }, 404);
}

/** The answer for something that exists, but not for this visitor. */
export async function refuse(context: VisitorContext, name: string, owner?: string): Promise<Response> {
  const { site, viewer } = context;
  if (site.manifest.site.refuse === "hide" || mustSignInFirst(context)) return notFound(context);
  const contacts = owner ?? (site.manifest.site.contacts.join(", ") || site.say("whoever_runs_it"));
  const slots = {
    title: site.say("refused_title"),
    message: site.say(viewer.user ? "refused_signed_in" : "refused", { name, contacts }),
    content: new Html(signInOffer(context).html),
  };
  if (viewer.user) return sendView(context, "message", slots, 403);
  return sendView(context, "message", slots, 401, isBrowser(context) ? FORM_CHALLENGE : BASIC_CHALLENGE);
}

export function readsAnything({ site, viewer }: VisitorContext): boolean {
  viewer.readsAnything ??= site.manifest.pages.some((page) => site.allows(viewer, page));
  return viewer.readsAnything;
}

function mustSignInFirst(context: VisitorContext): boolean {
  return !context.viewer.user && isBrowser(context) && !readsAnything(context);
}

function signInOffer(context: VisitorContext): { html: string } {
  if (context.exporting) return { html: "" };
  const label = context.site.say(context.viewer.user ? "sign_in_as_another" : "sign_in");
  return {
    html: `<a class="button primary" data-sign-in href="${escapeHtml(signInUrl(context))}">${escapeHtml(label)}</a>`,
  };
}
