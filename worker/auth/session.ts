import type { ProviderEntry } from "../../src/format/auth-manifest.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { routeUrl } from "../../src/format/routes.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import type { RequestContext } from "../context.js";
import { Lru } from "../lru.js";
import { accountsOf } from "../objects/accounts.js";
import { peopleOf } from "./people.js";
import type { Profile } from "./providers/profile.js";
import { cachedStatus, fetchStatus, revoke } from "./session-status.js";
import { SignedCookie } from "./signed-cookie.js";
import type { SignedInUser } from "./signed-in-user.js";

const DEVICE_SECONDS = 365 * 24 * 60 * 60;

/**
 * The cookie's claims. `sub` is a user's name or, with `provided`, a provider's id; the provider's profile is in the
 * Durable Object, so that the cookie stays small. `stamp` must still be that user's or provider's in the manifest.
 * `at` is when the session began, in milliseconds.
 */
type Session = { jti: string; sub: string; provided?: true; stamp: string; at: number; exp?: number };

const sessionCookie = new SignedCookie<Session>("session");
/** Grants nothing. It only gives a browser that has signed in before its own count of wrong passwords. */
const deviceCookie = new SignedCookie<{ jti: string; sub: string; stamp: string }>("device", routeUrl("", "-/login"));

const verified = new Lru<Session>(10_000);

/** Who the cookie says this is, if that still holds under the current build. A cookie seen before costs no crypto. */
export async function personOfSession(context: RequestContext): Promise<SignedInUser | null> {
  const token = sessionCookie.read(context);
  const session = token && (verified.get(token) ?? (await verifyAndRemember(context, token)));
  if (!session || expiryOf(context, session) <= Date.now()) return null;
  const { jti: id, sub, at, stamp } = session;
  const people = peopleOf(context.site);

  if (session.provided) {
    const provider = people.provider(sub);
    if (provider?.stamp !== stamp) return null;
    const { ended, profile } = cachedStatus(context, id) ?? (await fetchStatus(context, { id, at, subjects: [] }));
    const person = profile && !ended ? people.admit(provider, profile) : null;
    return typeof person === "string" ? null : person;
  }
  const user = context.site.user(sub);
  if (user?.stamp !== stamp) return null;
  const { ended } = cachedStatus(context, id) ?? (await fetchStatus(context, { id, at, subjects: subjectsOf(user) }));
  return ended ? null : people.listed(user, "password");
}

async function verifyAndRemember(context: RequestContext, token: string): Promise<Session | null> {
  const session = await sessionCookie.verify(context);
  return session?.at === undefined ? null : verified.set(token, session);
}

/** If the settings have shortened the lifetime since the cookie was issued, the shorter one applies. */
function expiryOf({ site }: RequestContext, { provided, at, exp = 0 }: Session): number {
  const { session, providerSession } = site.manifest.auth.lifetimes;
  return Math.min(exp * 1000, at + (provided ? providerSession : session) * 1000);
}

/** The cookies to set. */
export async function startSession(
  context: RequestContext,
  { name: sub, stamp }: UserEntry,
  device: string | null,
  at = Date.now(),
): Promise<string[]> {
  const seconds = context.site.manifest.auth.lifetimes.session;
  return [
    await sessionCookie.issue(context, { sub, jti: crypto.randomUUID(), stamp, at }, seconds),
    await deviceCookie.issue(context, { sub, jti: device ?? crypto.randomUUID(), stamp }, DEVICE_SECONDS),
  ];
}

/** The cookie to set. Null if the sign-in with this `id` has been completed before. */
export async function startProviderSession(
  context: RequestContext,
  { id, provider, profile, person }: { id: string; provider: ProviderEntry; profile: Profile; person: SignedInUser },
): Promise<string | null> {
  const [at, seconds] = [Date.now(), context.site.manifest.auth.lifetimes.providerSession];
  // The row is also what stops a replay, so it outlasts the sign-in's cookie however short the session is.
  const until = at + Math.max(seconds, 60 * 60) * 1000;
  const isNew = await accountsOf(context.env).beginSession(
    { id, at, subjects: person.subjects },
    JSON.stringify(profile),
    until,
  );
  const session: Session = { sub: provider.id, provided: true, jti: id, stamp: provider.stamp, at };
  return isNew ? sessionCookie.issue(context, session, seconds) : null;
}

/** Revokes the session, so that a copy of its cookie is worthless too, and returns the cookie to set. */
export async function endSession(context: RequestContext): Promise<string> {
  const session = await sessionCookie.verify(context);
  if (session) await revoke(context, session.jti, (session.exp ?? 0) * 1000);
  return sessionCookie.clear(context);
}

/** This browser's id, if it has signed in as this user before. */
export async function knownDevice(context: RequestContext, username: string): Promise<string | null> {
  const claims = await deviceCookie.verify(context);
  const user = context.site.user(username);
  return user && claims?.sub === user.name && claims.stamp === user.stamp ? claims.jti : null;
}
