// A person's browsers, assistants and tokens: whose one is under this build, and on what a new one rests.

import { record, recordOnce } from "../audit/record.js";
import type { RequestContext, VisitorContext } from "../context.js";
import type { OAuthAddresses } from "../mcp/addresses.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { type Connection, type StoredConnection, tokenPrefix } from "../objects/connection-store.js";
import type { Session } from "../objects/session-store.js";
import { checkBasic } from "./basic.js";
import type { TokenHolder } from "./identify.js";
import { isAcceptedKey, sha256 } from "./keys.js";
import { type AboutConnection, newConnection, ownerOf, randomHex } from "./new-connection.js";
import { accessProviders, checkAssertion } from "./providers/cloudflare-access.js";
import { SignInFailure } from "./providers/failure.js";
import { expiryOf, personOf, personOfSession, sessionInCookie } from "./session.js";
import { revoke } from "./session-status.js";
import { asAssistant, isInPerson, type SignedInUser } from "./signed-in-user.js";

/** For an assistant's token, or one that a person has made. */
export async function holderOfStoredToken(
  context: RequestContext,
  addresses: OAuthAddresses | null,
  secret: string,
): Promise<TokenHolder | null> {
  const connection = await accountsOf(context.env).connectionWithToken(addresses, secret);
  const owner = connection && (await ownerNow(context, connection));
  if (!connection || !owner) {
    const ticket = await sha256(secret);
    recordOnce(context, null, { event: "sign-in-failed", way: "assistant", reason: "unknown-token", ticket });
    return null;
  }
  const person = asAssistant(owner);
  recordOnce(context, person, { event: "token", token: connection.id, client: connection.label });
  return { person, token: connection.id };
}

/** Those that are in force, newest first. */
export async function connectionsOf(context: RequestContext, person: SignedInUser): Promise<StoredConnection[]> {
  const stored = await accountsOf(context.env).connectionsOf(ownerOf(context.site, person).owner);
  const owners = await Promise.all(stored.map((connection) => ownerNow(context, connection)));
  return stored.filter((_, index) => owners[index]);
}

/** Null if the connection no longer holds. It is then removed, so that its assistant asks for consent again. */
async function ownerNow({ site, env }: RequestContext, connection: StoredConnection): Promise<SignedInUser | null> {
  const { id, kind, session, profile } = connection;
  const person = personOf(site, session, { ended: false, profile: JSON.parse(profile ?? "null") });
  const now = person && ownerOf(site, person);
  const holds =
    now?.owner === connection.owner &&
    now.userStamp === connection.userStamp &&
    (!(session.provided || kind === "browser") || expiryOf(site, session) > Date.now()) &&
    (await isAcceptedKey(env, connection.keyId));
  if (!holds) await accountsOf(env).removeConnection(id);
  return holds ? person : null;
}

/** Why no connection was made. Each is the key of a message. */
export type ConnectionRefusal = "cannot_connect" | "too_many_connections";

/** Adds an assistant or a token for the visitor. A token's `secret` is not stored, and cannot be shown again. */
export async function connect(
  context: VisitorContext,
  about: AboutConnection,
): Promise<{ connection: Connection; secret: string | null } | ConnectionRefusal> {
  const { site, env } = context;
  const person = context.viewer.user;
  const session = person && isInPerson(person) && (await sessionBehind(context, person));
  if (!person || !session) return "cannot_connect";
  // This drops those that no longer hold, which must not count against the limit.
  await connectionsOf(context, person);
  const expires = session.provided ? Math.min(about.expires, expiryOf(site, session)) : about.expires;
  const connection = await newConnection(context, person, session, { ...about, expires });
  const secret = about.kind === "token" ? `${tokenPrefix(connection.id)}.${randomHex(24)}` : null;
  const admission = await accountsOf(env).addConnection(connection, secret && (await sha256(secret)));
  if (admission !== "added") return admission === "too-many" ? "too_many_connections" : "cannot_connect";
  const reason = about.kind === "token" ? "made" : "consent";
  record(context, person, { event: "token-granted", token: connection.id, client: about.label, reason });
  return { connection, secret };
}

export async function disconnect(
  context: VisitorContext,
  { id, kind, label, session, expires }: Connection,
): Promise<void> {
  if (kind === "browser") {
    await revoke(context, session.jti, expires);
    record(context, context.viewer.user, { event: "sign-out" });
  } else {
    await accountsOf(context.env).removeConnection(id);
    record(context, context.viewer.user, { event: "token-revoked", token: id, client: label, reason: "by-user" });
  }
}

/**
 * A sign-in that another instance of the worker has just ended must not give a token, so it is checked afresh. Its `at`
 * is that of the sign-in, so that a sign-out everywhere after that check ends it too.
 */
async function sessionBehind(context: RequestContext, person: SignedInUser): Promise<Session | null> {
  if (person.way === "basic") {
    const at = Date.now();
    const outcome = await checkBasic(context, { afresh: true });
    if (outcome?.kind !== "right") return null;
    return { jti: crypto.randomUUID(), sub: outcome.user.name, stamp: outcome.user.stamp, at };
  }
  const session = (await personOfSession(context, { afresh: true })) && (await sessionInCookie(context));
  if (!session) return sessionAtAccess(context);
  // After a password it is a session of its own, which goes on when the browser signs out.
  return session.provided ? session : { ...session, jti: crypto.randomUUID() };
}

/** Access sends its profile with each of the browser's requests, and with none of an assistant's, so it is stored. */
async function sessionAtAccess(context: RequestContext): Promise<Session | null> {
  for (const provider of accessProviders(context.site)) {
    const outcome = await checkAssertion(context, provider);
    if (!outcome || outcome instanceof SignInFailure) continue;
    const { id, at, expires, profile, person } = outcome;
    await accountsOf(context.env).beginSession({ id, at, subjects: person.subjects }, JSON.stringify(profile), expires);
    return { jti: id, sub: provider.id, provided: true, stamp: provider.stamp, at, exp: expires / 1000 };
  }
  return null;
}
