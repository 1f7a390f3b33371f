import type { AuditEvent } from "../../src/format/audit-events.js";
import type { RequestContext } from "../context.js";
import type { Env } from "../env.js";
import { Lru } from "../lru.js";
import { accountsOf } from "../objects/accounts.js";
import type { SessionMarks } from "../objects/session-store.js";
import type { Profile } from "./providers/profile.js";

const CACHE_BYTES = 16 * 1024 * 1024;
const ENTRY_BYTES = 300;

export type Known = { readonly ended: boolean; readonly profile: Profile | null; readonly askedAt: number };

/** By session, not by cookie: one JWT can be spelt in several ways. */
let known = new Lru<Known>(CACHE_BYTES);

/** What the Durable Object last said of a session, if that is recent enough to go by. */
export function knownStanding({ site }: RequestContext, id: string): Known | undefined {
  const entry = known.get(id);
  return entry && Date.now() - entry.askedAt < site.manifest.auth.lifetimes.recheck * 1000 ? entry : undefined;
}

export async function askStanding({ env }: RequestContext, session: SessionMarks): Promise<Known> {
  const [memory, askedAt] = [known, Date.now()];
  const answer = await accountsOf(env).standing(session);
  // A sign-out may have finished here while the answer was on its way.
  const ended = answer.ended || memory.get(session.id)?.ended === true;
  const weight = ENTRY_BYTES + (answer.profile?.length ?? 0) * 4;
  return memory.set(session.id, { ended, profile: JSON.parse(answer.profile ?? "null"), askedAt }, weight);
}

export async function revoke({ env }: RequestContext, id: string, until: number): Promise<void> {
  await accountsOf(env).signOut(id, until);
  known.set(id, { ended: true, profile: null, askedAt: Date.now() }, ENTRY_BYTES);
}

export async function revokeAll(env: Env, subjects: readonly string[], event?: AuditEvent): Promise<void> {
  await accountsOf(env).signOutEverywhere(subjects, event);
  forgetStandings();
}

/** Other instances of the worker catch up within the `recheck` setting. */
export function forgetStandings(): void {
  known = new Lru(CACHE_BYTES);
}
