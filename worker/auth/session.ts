import type { UserEntry } from "../../src/build/manifest.js";
import { Lru } from "../lru.js";
import type { Arrival } from "../visit.js";
import { accountsOf, RECHECK_MS } from "./accounts.js";
import { SignedCookie } from "./signed-cookie.js";

const DAY_SECONDS = 24 * 60 * 60;
const sessionCookie = new SignedCookie("session", "", 7 * DAY_SECONDS);
/** Grants nothing. It only gives a browser that has signed in before its own count of wrong passwords. */
const deviceCookie = new SignedCookie("device", "/-/login", 365 * DAY_SECONDS);

type Session = { readonly id: string; readonly name: string; readonly stamp: unknown; readonly expires: number };

const verified = new Lru<Session>(10_000);
/** By session, not by cookie: one JWT can be spelt in several ways. */
const standing = new Lru<{ signedOut: boolean; until: number }>(10_000);

/** Who the cookie says this is, if that still holds under the current build. */
export async function userOfSession(arrival: Arrival): Promise<UserEntry | null> {
  const session = await sessionOf(arrival);
  const user = session && arrival.site.user(session.name);
  if (!session || !user || user.stamp !== session.stamp) return null;
  return (await isSignedOut(arrival, session)) ? null : user;
}

/** The cookies to set. */
export async function startSession(
  arrival: Arrival,
  { name, stamp }: UserEntry,
  device: string | null,
): Promise<string[]> {
  return [
    await sessionCookie.issue(arrival, { sub: name, jti: crypto.randomUUID(), stamp }),
    await deviceCookie.issue(arrival, { sub: name, jti: device ?? crypto.randomUUID(), stamp }),
  ];
}

/** Revokes the session, so that a copy of its cookie is worthless too, and returns the cookie to set. */
export async function endSession(arrival: Arrival): Promise<string> {
  const session = await sessionOf(arrival);
  if (session) {
    await accountsOf(arrival.env).signOut(session.id, session.expires);
    standing.set(session.id, { signedOut: true, until: session.expires });
  }
  return sessionCookie.clear(arrival);
}

/** This browser's id, if it has signed in with this user's present password before. */
export async function knownDevice(arrival: Arrival, username: string): Promise<string | null> {
  const token = deviceCookie.read(arrival);
  const claims = token ? await deviceCookie.verify(arrival, token) : null;
  const user = arrival.site.user(username);
  return (user && claims?.sub === user.name && claims.stamp === user.stamp && claims.jti) || null;
}

async function sessionOf(arrival: Arrival): Promise<Session | null> {
  const token = sessionCookie.read(arrival);
  if (!token) return null;
  let session = verified.get(token);
  if (!session) {
    const { jti, sub, exp, stamp } = (await sessionCookie.verify(arrival, token)) ?? {};
    if (!jti || !sub || !exp) return null;
    session = verified.set(token, { id: jti, name: sub, stamp, expires: exp * 1000 });
  }
  return session.expires > Date.now() ? session : null;
}

async function isSignedOut({ env }: Arrival, { id }: Session): Promise<boolean> {
  const known = standing.get(id);
  if (known && known.until > Date.now()) return known.signedOut;
  const answer = await accountsOf(env).isSignedOut(id);
  // A sign-out may have finished here while the answer was on its way.
  const signedOut = answer || standing.get(id)?.signedOut === true;
  return standing.set(id, { signedOut, until: Date.now() + RECHECK_MS }).signedOut;
}
