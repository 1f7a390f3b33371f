import { MEBIBYTE } from "../../src/base/bytes.js";
import type { AuditEvent } from "../../src/format/audit-events.js";
import type { RequestContext } from "../context.js";
import type { Env } from "../env.js";
import { Lru } from "../lru.js";
import { accountsOf } from "../objects/accounts-stub.js";
import type { SessionIdentity } from "../objects/session-store.js";
import type { Profile } from "./providers/profile.js";

const CACHE_BYTES = 16 * MEBIBYTE;
const ENTRY_BYTES = 300;

export type Status = { readonly ended: boolean; readonly profile: Profile | null };
type CachedStatus = Status & { readonly askedAt: number };

/** By session, not by cookie: one JWT can be spelt in several ways. */
let cache = new Lru<CachedStatus>(CACHE_BYTES);

/** What the Durable Object last said of a session, if that is recent enough to go by. */
export function cachedStatus({ site }: RequestContext, id: string): CachedStatus | undefined {
  const entry = cache.get(id);
  return entry && Date.now() - entry.askedAt < site.manifest.auth.lifetimes.recheck * 1000 ? entry : undefined;
}

export async function fetchStatus({ env }: RequestContext, session: SessionIdentity): Promise<CachedStatus> {
  // If the cache is cleared meanwhile, this answer may be stale, and so goes into the discarded one.
  const [cacheAtStart, askedAt] = [cache, Date.now()];
  const answer = await accountsOf(env).standing(session);
  // A sign-out may have finished here while the answer was on its way.
  const ended = answer.ended || cacheAtStart.get(session.id)?.ended === true;
  const weight = ENTRY_BYTES + (answer.profile?.length ?? 0) * 4;
  return cacheAtStart.set(session.id, { ended, profile: JSON.parse(answer.profile ?? "null"), askedAt }, weight);
}

export async function revoke({ env }: RequestContext, id: string, until: number): Promise<void> {
  await accountsOf(env).signOut(id, until);
  cache.set(id, { ended: true, profile: null, askedAt: Date.now() }, ENTRY_BYTES);
}

export async function revokeAll(env: Env, subjects: readonly string[], event?: AuditEvent): Promise<void> {
  await accountsOf(env).signOutEverywhere(subjects, event);
  clearStatusCache();
}

/** Other instances of the worker catch up within the `recheck` setting. */
export function clearStatusCache(): void {
  cache = new Lru(CACHE_BYTES);
}
