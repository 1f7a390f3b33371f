import type { ProviderEntry } from "../../src/format/auth-manifest.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { routeUrl } from "../../src/format/routes.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import { record } from "../audit/record.js";
import type { RequestContext } from "../context.js";
import { Lru } from "../lru.js";
import { accountsOf } from "../objects/accounts-stub.js";
import type { Session } from "../objects/session-store.js";
import type { Site } from "../site.js";
import { newConnection } from "./new-connection.js";
import { peopleOf } from "./people.js";
import type { Profile } from "./providers/profile.js";
import { cachedStatus, fetchStatus, revoke, type Status } from "./session-status.js";
import { SignedCookie } from "./signed-cookie.js";
import type { SignedInUser } from "./signed-in-user.js";
import { dropEndedLinks } from "./tickets.js";

const DEVICE_SECONDS = 365 * 24 * 60 * 60;
const JUST_NOW_MS = 60 * 1000;

const sessionCookie = new SignedCookie<Session>("session");
/** Grants nothing. It only gives a browser that has signed in before its own count of wrong passwords. */
const deviceCookie = new SignedCookie<{ jti: string; sub: string; stamp: string }>("device", routeUrl("", "-/login"));

const verified = new Lru<Session>(10_000);

/**
 * Who the cookie says this is, if that still holds under the current build. A cookie seen before costs no crypto.
 * `afresh` asks the Durable Object, however recent its last answer is.
 */
export async function personOfSession(context: RequestContext, { afresh = false } = {}): Promise<SignedInUser | null> {
  const token = sessionCookie.read(context);
  const session = token && (verified.get(token) ?? (await verifyAndRemember(context, token)));
  if (!session || expiryOf(context.site, session) <= Date.now()) return null;
  const { jti: id, at } = session;
  const user = session.provided ? undefined : context.site.user(session.sub);
  if (!session.provided && !user) return null;
  const known = afresh ? undefined : cachedStatus(context, id);
  const status = known ?? (await fetchStatus(context, { id, at, subjects: user ? subjectsOf(user) : [] }));
  return personOf(context.site, session, status);
}

/** Whose a session is under this build, if anyone's. It does not look at the session's expiry. */
export function personOf(
  site: Site,
  { sub, provided, stamp }: Session,
  { ended, profile }: Status,
): SignedInUser | null {
  if (ended) return null;
  const people = peopleOf(site);
  if (provided) {
    const provider = people.provider(sub);
    const person = provider?.stamp === stamp && profile ? people.admit(provider, profile) : null;
    return typeof person === "string" ? null : person;
  }
  const user = site.user(sub);
  return user?.stamp === stamp ? people.listed(user, "password") : null;
}

/** What the cookie says, whether or not it still holds. */
export function sessionInCookie(context: RequestContext): Promise<Session | null> {
  return sessionCookie.verify(context);
}

/** Whether this browser's session began with a change of password, a moment ago. */
export async function hasJustSetPassword(context: RequestContext): Promise<boolean> {
  const session = await sessionInCookie(context);
  return session?.newPassword === true && Date.now() - session.at < JUST_NOW_MS;
}

async function verifyAndRemember(context: RequestContext, token: string): Promise<Session | null> {
  const session = await sessionCookie.verify(context);
  return session?.at === undefined ? null : verified.set(token, session);
}

/** If the settings have shortened the lifetime since the cookie was issued, the shorter one applies. */
export function expiryOf(site: Site, { sub, provided, at, exp = 0 }: Session): number {
  if (provided && peopleOf(site).provider(sub)?.type === "cloudflare-access") return exp * 1000;
  const { session, providerSession } = site.manifest.auth.lifetimes;
  return Math.min(exp * 1000, at + (provided ? providerSession : session) * 1000);
}

/** The cookies to set. */
export async function startSession(
  context: RequestContext,
  user: UserEntry,
  device: string | null,
  { at = Date.now(), newPassword }: Partial<Pick<Session, "at" | "newPassword">> = {},
): Promise<string[]> {
  const { name: sub, stamp } = user;
  const person = peopleOf(context.site).listed(user, "password");
  const seconds = context.site.manifest.auth.lifetimes.session;
  return [
    ...(await issue(context, person, { sub, jti: crypto.randomUUID(), stamp, at, newPassword }, seconds)),
    await deviceCookie.issue(context, { sub, jti: device ?? crypto.randomUUID(), stamp }, DEVICE_SECONDS),
  ];
}

/** The cookies to set. Null if the sign-in with this `id` has been completed before. */
export async function startProviderSession(
  context: RequestContext,
  { id, provider, profile, person }: { id: string; provider: ProviderEntry; profile: Profile; person: SignedInUser },
): Promise<string[] | null> {
  const [at, seconds] = [Date.now(), context.site.manifest.auth.lifetimes.providerSession];
  // The row is also what stops a replay, so it outlasts the sign-in's cookie however short the session is.
  const until = at + Math.max(seconds, 60 * 60) * 1000;
  const isNew = await accountsOf(context.env).beginSession(
    { id, at, subjects: person.subjects },
    JSON.stringify(profile),
    until,
  );
  const session: Session = { sub: provider.id, provided: true, jti: id, stamp: provider.stamp, at };
  return isNew ? issue(context, person, session, seconds) : null;
}

/** Also lists the session on its owner's account page. The cookie works without that, so a full disk locks nobody out. */
async function issue(
  context: RequestContext,
  person: SignedInUser,
  session: Session,
  seconds: number,
): Promise<string[]> {
  // Signing in again as oneself ends nothing, since assistants may rest on the earlier session.
  const earlier = await personOfSession(context);
  if (earlier && earlier.id !== person.id) {
    await endSession(context);
    record(context, earlier, { event: "sign-out" });
  }
  const expires = session.at + seconds * 1000;
  const about = { kind: "browser", label: "", place: context.client.address.slice(0, 64), expires } as const;
  await accountsOf(context.env)
    .addConnection(await newConnection(context, person, { ...session, exp: expires / 1000 }, about), null)
    .catch((error: unknown) => console.error(`a session is not listed on its account page: ${error}`));
  return [await sessionCookie.issue(context, session, seconds), ...(await dropEndedLinks(context))];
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
