import { type Fill, type Html, html } from "../../src/base/html.js";
import { holdsEndedLink } from "../auth/tickets.js";
import type { Slots } from "../compose.js";
import { isBrowser, type RouteContext } from "../context.js";
import { createOfferHtml } from "../edit/offers.js";
import { deletedOfferHtml } from "../edit/site-actions.js";
import type { Handler } from "../handler.js";
import { signInUrl } from "../request-path.js";
import { requestOfferHtml } from "../requests/form.js";
import { type ExtraHeaders, redirect, sendView } from "../respond.js";
import type { Disclosure } from "../visible/wiki.js";

export const BASIC_CHALLENGE: ExtraHeaders = { "WWW-Authenticate": 'Basic realm="wiki", charset="UTF-8"' };

/** A 401 must carry a challenge, and this one opens no dialog in a browser. */
export const FORM_CHALLENGE: ExtraHeaders = { "WWW-Authenticate": 'Form realm="wiki"' };

/** The answer for what is missing and for what is hidden. It is not told which, so it cannot differ. */
export async function notFound(context: RouteContext): Promise<Response> {
  const { site, viewer } = context;
  if (mustSignInFirst(context)) return redirect(context, signInUrl(context));
  const form = requestOfferHtml(context);
  const signedIn = form ? "not_found_may_ask" : "not_found_signed_in";
  const key = context.exporting ? "no_such_page" : viewer.user ? signedIn : "not_found";
  const message = holdsEndedLink(context) ? `${site.say(key)} ${site.say("link_ended")}` : site.say(key);
  const content = html`${createOfferHtml(context)}${deletedOfferHtml(context)}${signInOfferHtml(context)}`;
  return sendWithRequestForm(context, { title: site.say("not_found_title"), message, content }, form, 404);
}

/** Under `refuse: explain`, the answer for something that exists, but not for this visitor. */
export async function explainRefusal(context: RouteContext, { name, owner }: Disclosure): Promise<Response> {
  const { site, viewer } = context;
  if (mustSignInFirst(context)) return notFound(context);
  const contacts = owner ?? (site.settings.contacts.join(", ") || site.say("whoever_runs_it"));
  const slots = {
    title: site.say("refused_title"),
    message: site.say(viewer.user ? "refused_signed_in" : "refused", { name, contacts }),
    content: html`${signInOfferHtml(context)}`,
  };
  if (viewer.user) return sendWithRequestForm(context, slots, requestOfferHtml(context), 403);
  return sendView(context, "message", slots, 401, wantsNoDialog(context) ? FORM_CHALLENGE : BASIC_CHALLENGE);
}

/** A message with the form that asks for access, if there is one. */
export async function sendWithRequestForm(
  context: RouteContext,
  slots: { readonly title: string; readonly message: string; readonly content: Html },
  form: Html | null,
  status: number,
  extra: ExtraHeaders = {},
): Promise<Response> {
  // A wiki's own message.liquid may have no slot for it.
  const segments = form ? await context.visible.view("message") : [];
  const hasSlot = segments.some((each) => !(each instanceof Uint8Array) && each.name === "request_form");
  const more: Slots = form && hasSlot ? { request_form: form } : { content: html`${form}${slots.content}` };
  return sendView(context, "message", { ...slots, ...more }, status, extra);
}

/** A browser that fetches a page's picture or video asks for no HTML, and would still open its password box. */
function wantsNoDialog(context: RouteContext): boolean {
  return isBrowser(context) || ["Sec-Fetch-Dest", "Referer"].some((name) => context.request.headers.has(name));
}

/** A list that is empty for want of signing in says so. Its status stays that of the list. */
export function afterSignIn(send: Handler): Handler {
  return (context, path) => {
    if (context.exporting || !mustSignInFirst(context)) return send(context, path);
    const { say } = context.site;
    const content = html`${signInOfferHtml(context)}`;
    return sendView(context, "message", { title: say("sign_in"), message: say("no_pages"), content });
  };
}

function mustSignInFirst(context: RouteContext): boolean {
  return !context.viewer.user && isBrowser(context) && !context.visible.hasPages;
}

function signInOfferHtml(context: RouteContext): Fill {
  if (context.exporting) return null;
  const { user } = context.viewer;
  const label = context.site.say(user ? "sign_in_as_another" : "sign_in");
  return html`<a class="button${!user && " primary"}" data-sign-in href="${signInUrl(context)}">${label}</a>`;
}
