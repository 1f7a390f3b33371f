import { waitUntil } from "cloudflare:workers";
import { MEBIBYTE } from "../../src/base/bytes.js";
import type { AuditEvent } from "../../src/format/audit-events.js";
import { nameOfRevision } from "../../src/format/revision.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import { networkOf } from "../auth/network.js";
import type { SignedInUser } from "../auth/signed-in-user.js";
import { ticketsToRegister } from "../auth/tickets.js";
import type { RequestContext } from "../context.js";
import type { Env } from "../env.js";
import { Lru } from "../lru.js";
import { accountsOf } from "../objects/accounts-stub.js";
import type { AuditPool } from "../objects/audit-intake.js";
import type { Site } from "../site.js";

const REPEAT_MS = 5 * 60 * 1000;
/** How long the worker sends nothing for an actor or a pool that is full: calls to the object have a quota too. */
const MUTE_MS = 60 * 1000;

/** When each event of `recordOnce` may be recorded again. */
const recent = new Lru<number>(4 * MEBIBYTE);
const muted = new Lru<number>(10_000);
/** Events that were not sent while muted, by pool. The next call reports their number. */
const heldBack = new Map<AuditPool, number>();
const announced = new WeakSet<Site>();

/** `ticket` is the hash of a secret that this build does not know. The trail then says whose it was, if anyone's. */
type Occurrence = AuditEvent & { readonly ticket?: string };

/** Adds to the trail once the answer is on its way. Nothing that happens here can change that answer. */
export function record({ env, site, client }: RequestContext, person: SignedInUser | null, what: Occurrence): void {
  // Someone is known if they are signed in and no stranger, or if they hold a share link.
  const isKnown = person ? !person.isStranger : what.shares !== undefined;
  const pool = !isKnown ? "strangers" : what.page === undefined ? "accounts" : "pages";
  const actor = (isKnown && (person?.id ?? what.shares?.[0])) || networkOf(client.address);
  const muteKeys = { "pool-full": pool, "actor-full": `${pool} ${actor}` };
  const held = heldBack.get(pool) ?? 0;
  const isMuted = Object.values(muteKeys).some((key) => (muted.get(key) ?? 0) > Date.now());
  heldBack.set(pool, isMuted ? held + 1 : 0);
  if (isMuted) return;

  const { revision, auth } = site.manifest;
  const who = person && {
    user: person.id,
    email: person.email ?? undefined,
    way: person.way,
    provider: person.provider,
  };
  const { event: name, ticket, ...details } = what;
  const event = {
    event: name,
    ...who,
    ...details,
    address: client.address.slice(0, 64),
    revision: revision && nameOfRevision(revision),
  };
  inBackground(async () => {
    const submission = { event, pool, actor, dailyLimit: auth.audit.dailyLimit, heldBack: held } as const;
    const receipt = await accountsOf(env).record(submission, ticket);
    if (receipt !== "kept") muted.set(muteKeys[receipt], Date.now() + MUTE_MS);
  });
}

/** For events that repeat with every request. False, and no record, if the same came in the last five minutes. */
export function recordOnce(context: RequestContext, person: SignedInUser | null, what: Occurrence): boolean {
  const { event, page, token, ticket, shares, reason, user = person?.id } = what;
  const { site, client } = context;
  const key = [site.manifest.digest, client.address, event, user, page, token, ticket, shares, reason].join("\n");
  if ((recent.get(key) ?? 0) > Date.now()) return false;
  recent.set(key, Date.now() + REPEAT_MS, key.length * 2 + 100);
  record(context, person, what);
  return true;
}

/** Tells the Durable Object that this build is live. */
export function announceBuild(env: Env, site: Site): Promise<void> {
  announced.add(site);
  const { revision, digest, auth } = site.manifest;
  return accountsOf(env).nowLive({
    event: {
      event: "live",
      revision: revision && nameOfRevision(revision),
      uncommitted: revision?.uncommitted,
      build: digest,
    },
    keepSeconds: auth.audit.keep,
    disabled: site.disabled.flatMap(subjectsOf),
    tickets: ticketsToRegister(site),
    users: { stamps: site.users.map(({ stamp }) => stamp), mcp: auth.mcp },
  });
}

/** On Cloudflare, a build's first request is the first sign that it is live. */
export function announceIfNew({ env, site }: RequestContext): void {
  if (!announced.has(site)) inBackground(() => announceBuild(env, site));
}

function inBackground(work: () => Promise<void>): void {
  waitUntil(work().catch((error: unknown) => console.error(`the audit trail missed an event: ${error}`)));
}
