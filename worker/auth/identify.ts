import { announceIfNew, recordOnce } from "../audit/record.js";
import type { Arrival, Visit } from "../context.js";
import { type Extra, sendView } from "../respond.js";
import { BASIC_CHALLENGE } from "../routes/refusal.js";
import { checkBasic } from "./basic.js";
import { describeRefusal } from "./password.js";
import { peopleOf } from "./people.js";
import type { Person } from "./person.js";
import { accessProviders, checkAssertion } from "./providers/access.js";
import { describeFailure, SignInFailure } from "./providers/failure.js";
import { personOfSession } from "./session.js";
import { heldLinks, isCurrent, linksCookie, tokensOf } from "./tickets.js";

const BEARER_CHALLENGE: Extra = { "WWW-Authenticate": 'Bearer realm="wiki", error="invalid_token"' };

/** The visit, or the answer to credentials that do not hold. A header beats the cookie, and the cookie beats Access. */
export async function identify(arrival: Arrival): Promise<Visit | Response> {
  const { request, site } = arrival;
  announceIfNew(arrival);
  const named = request.headers.has("Authorization") ? await byHeader(arrival) : null;
  const person =
    named ?? (await personOfSession(arrival)) ?? (accessProviders(site).length > 0 ? await byAccess(arrival) : null);
  if (person instanceof Response) return person;
  const cookie = site.manifest.auth.links.length > 0 && linksCookie.read(arrival);
  const shares = cookie ? (await heldLinks(site, cookie)).map(({ link }) => link.id) : undefined;
  return { ...arrival, viewer: site.viewer(person, shares) };
}

async function byHeader(arrival: Arrival): Promise<Person | Response | null> {
  const { request, site } = arrival;
  // Other bearer tokens belong to some proxy in front.
  const [, secret] = /^Bearer\s+(gatefold_.*)$/is.exec(request.headers.get("Authorization") ?? "") ?? [];
  if (secret !== undefined) return byToken(arrival, secret);
  const outcome = await checkBasic(arrival);
  if (!outcome) return null;
  if (outcome.kind !== "right") return turnAway(arrival, ...describeRefusal(site, outcome, BASIC_CHALLENGE));
  const person = peopleOf(site).listed(outcome.user, "basic");
  recordOnce(arrival, person, { event: "sign-in" });
  return person;
}

async function byToken(arrival: Arrival, secret: string): Promise<Person | Response> {
  const { site } = arrival;
  const token = await tokensOf(site).find(secret);
  const user = token && isCurrent(token) && site.user(token.user);
  if (!token || !user) {
    const reason = token ? "expired" : "unknown-token";
    recordOnce(arrival, null, { event: "sign-in-failed", way: "token", token: token?.id, reason });
    return turnAway(arrival, 401, site.say("bad_token"), BEARER_CHALLENGE);
  }
  const person = peopleOf(site).listed(user, "token");
  recordOnce(arrival, person, { event: "token", token: token.id });
  return person;
}

/** Whoever Access cannot vouch for is signed out. `/-/login/NAME` tells them why. */
async function byAccess(arrival: Arrival): Promise<Person | Response | null> {
  for (const provider of accessProviders(arrival.site)) {
    const outcome = await checkAssertion(arrival, provider);
    if (outcome && !(outcome instanceof SignInFailure)) return outcome.person;
    if (outcome?.reason === "unavailable")
      return turnAway(arrival, ...describeFailure(arrival.site, provider, outcome), {});
  }
  return null;
}

function turnAway(arrival: Arrival, status: number, message: string, extra: Extra): Promise<Response> {
  const { site } = arrival;
  return sendView(
    { ...arrival, viewer: site.viewer(null) },
    "message",
    { title: site.say("sign_in"), message },
    status,
    extra,
  );
}
