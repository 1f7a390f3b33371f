import { announceIfNew, recordOnce } from "../audit/record.js";
import type { RequestContext, VisitorContext } from "../context.js";
import { withViewer } from "../context.js";
import { mcpUrl } from "../mcp/addresses.js";
import { connectionIdIn } from "../objects/connection-store.js";
import { type ExtraHeaders, sendView } from "../respond.js";
import { BASIC_CHALLENGE } from "../routes/refusal.js";
import { checkBasic } from "./basic.js";
import { sha256 } from "./keys.js";
import { describeRefusal } from "./password.js";
import { peopleOf } from "./people.js";
import { accessProviders, checkAssertion } from "./providers/cloudflare-access.js";
import { describeFailure, SignInFailure } from "./providers/failure.js";
import { personOfSession } from "./session.js";
import { isTokenEnded } from "./shared-tokens.js";
import type { SignedInUser } from "./signed-in-user.js";
import { heldLinks, isInForce, linksCookie, tokensOf } from "./tickets.js";

const BEARER_CHALLENGE: ExtraHeaders = { "WWW-Authenticate": 'Bearer realm="wiki", error="invalid_token"' };

/**
 * Finds out who the visitor is, or refuses credentials that are wrong. It tries the `Authorization` header, then the
 * session's cookie, then Cloudflare Access.
 */
export async function identify(context: RequestContext): Promise<VisitorContext | Response> {
  const { request, site } = context;
  announceIfNew(context);
  const fromHeader = request.headers.has("Authorization") ? await byHeader(context) : null;
  const person =
    fromHeader ??
    (await personOfSession(context)) ??
    (accessProviders(site).length > 0 ? await byAccess(context) : null);
  if (person instanceof Response) return person;
  const cookie = site.manifest.auth.links.length > 0 && linksCookie.read(context);
  const shares = cookie ? (await heldLinks(site, cookie)).map(({ link }) => link.id) : undefined;
  return withViewer(context, site.viewer(person, shares));
}

/** Other bearer tokens than Gatefold's belong to some proxy in front. */
export function bearerToken({ request }: RequestContext): string | undefined {
  return /^Bearer\s+(gatefold_.*)$/is.exec(request.headers.get("Authorization") ?? "")?.[1];
}

async function byHeader(context: RequestContext): Promise<SignedInUser | Response | null> {
  const { site } = context;
  const secret = bearerToken(context);
  if (secret !== undefined) {
    const holder = await holderOfSharedToken(context, secret);
    if (holder) return holder.person;
    // By its form alone, so that this says nothing of whether it holds.
    const isForMcp = site.manifest.auth.mcp && connectionIdIn(secret) !== undefined;
    const message = isForMcp ? site.say("token_elsewhere", { url: mcpUrl(context) }) : site.say("bad_token");
    return refuseCredentials(context, 401, message, BEARER_CHALLENGE);
  }
  const outcome = await checkBasic(context);
  if (!outcome) return null;
  if (outcome.kind !== "right") return refuseCredentials(context, ...describeRefusal(site, outcome, BASIC_CHALLENGE));
  const person = peopleOf(site).listed(outcome.user, "basic");
  recordOnce(context, person, { event: "sign-in" });
  return person;
}

/** Someone who has sent a token, and its id. */
export type TokenHolder = { readonly person: SignedInUser; readonly token: string };

/** For a token from `share --token`. */
export async function holderOfSharedToken(context: RequestContext, secret: string): Promise<TokenHolder | null> {
  const { site } = context;
  const token = await tokensOf(site).find(secret);
  const user = token && isInForce(token, site) && site.user(token.user);
  if (!token || !user || (await isTokenEnded(context, token, user))) {
    const which = token
      ? { token: token.id, user: token.user, reason: user ? "ended" : "expired" }
      : { ticket: await sha256(secret), reason: "unknown-token" };
    recordOnce(context, null, { event: "sign-in-failed", way: "token", ...which });
    return null;
  }
  const person = peopleOf(site).listed(user, "token");
  recordOnce(context, person, { event: "token", token: token.id });
  return { person, token: token.id };
}

/** A visitor whose token from Access is refused counts as signed out. `/-/login/NAME` tells them why. */
async function byAccess(context: RequestContext): Promise<SignedInUser | Response | null> {
  for (const provider of accessProviders(context.site)) {
    const outcome = await checkAssertion(context, provider);
    if (outcome && !(outcome instanceof SignInFailure)) return outcome.person;
    if (outcome?.reason === "unavailable")
      return refuseCredentials(context, ...describeFailure(context.site, provider, outcome), {});
  }
  return null;
}

function refuseCredentials(
  context: RequestContext,
  status: number,
  message: string,
  extra: ExtraHeaders,
): Promise<Response> {
  const { site } = context;
  return sendView(
    withViewer(context, site.viewer(null)),
    "message",
    { title: site.say("sign_in"), message },
    status,
    extra,
  );
}
