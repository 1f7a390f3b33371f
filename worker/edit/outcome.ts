// What a form did is said on the page that it leads to. That travels in a cookie, so no link can claim it. The cookie is
// encrypted, since its Undo names a commit, and it holds for one person.

import { type Html, html } from "../../src/base/html.js";
import type { Outcome } from "../../src/format/editor-protocol.js";
import { routeUrl } from "../../src/format/routes.js";
import { Cookie, withCookies } from "../auth/cookie.js";
import { seal, unseal } from "../auth/sealed.js";
import { isBrowser, type VisitorContext } from "../context.js";

/** Time enough to follow a redirect. */
const COOKIE_SECONDS = 60;
const UNDO_SECONDS = 24 * 60 * 60;
/** A browser drops a cookie of over 4,096 bytes. */
const MAX_TOKEN_LENGTH = 3900;
const UNDO_PARAMETER = "change";

const cookie = new Cookie("outcome");

type Claims = Outcome & { readonly sub: string };

/** Adds an outcome to a redirect. A program gets no cookie: a browser's script names its page, and a form asks for HTML. */
export async function withOutcome(context: VisitorContext, response: Response, outcome?: Outcome): Promise<Response> {
  if (!outcome || !(isBrowser(context) || context.request.headers.has("Referer"))) return response;
  const whole = await tokenOf(context, outcome);
  const token = whole.length <= MAX_TOKEN_LENGTH ? whole : await tokenOf(context, { text: context.site.say("done") });
  return withCookies(response, [cookie.set(context, token, COOKIE_SECONDS)]);
}

/** Has the first page that a browser opens after a form say what the form did. */
export async function showingOutcome(
  context: VisitorContext,
  answer: (context: VisitorContext) => Response | Promise<Response>,
): Promise<Response> {
  const token = isBrowser(context) && cookie.read(context);
  if (!token) return answer(context);
  const outcome = await outcomeIn(context, token);
  const response = await answer(outcome ? { ...context, outcome: htmlOf(context, outcome, token) } : context);
  return response.headers.has("Location") ? response : withCookies(response, [cookie.clear(context)]);
}

/** For a form that is answered with a page. */
export async function outcomeHtml(context: VisitorContext, outcome: Outcome): Promise<Html> {
  return htmlOf(context, outcome, await tokenOf(context, outcome));
}

/** The outcome whose Undo was pressed. Null if it is someone else's, or too old. */
export function outcomeToUndo(context: VisitorContext): Promise<Outcome | null> {
  return outcomeIn(context, context.url.searchParams.get(UNDO_PARAMETER) ?? "");
}

/** It takes the focus, since a screen reader does not announce a status that is there when the page loads. */
function htmlOf({ site }: VisitorContext, { text, undo }: Outcome, token: string): Html {
  const action = `${routeUrl(site.basePath, "-/undo")}?${UNDO_PARAMETER}=${token}`;
  const button =
    undo && html`<form method="post" action="${action}"><button class="button">${site.say("undo")}</button></form>`;
  return html`<section class="outcome" aria-labelledby=":outcome" tabindex="-1" autofocus><p id=":outcome" role="status" dir="auto">${text}</p>${button}</section>`;
}

function tokenOf(context: VisitorContext, outcome: Outcome): Promise<string> {
  const exp = Math.floor(Date.now() / 1000) + UNDO_SECONDS;
  return seal(context.env, purposeIn(context), { ...outcome, sub: context.viewer.user?.id ?? "", exp });
}

async function outcomeIn(context: VisitorContext, token: string): Promise<Outcome | null> {
  const claims = await unseal<Claims>(context.env, purposeIn(context), token);
  return claims?.sub === (context.viewer.user?.id ?? "") ? { text: claims.text, undo: claims.undo } : null;
}

/** Keeps apart two wikis that were given one secret. */
function purposeIn({ site }: VisitorContext): string {
  return `outcome ${site.settings.origin ?? ""}${site.basePath}/`;
}
