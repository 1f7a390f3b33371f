import type { AuditEvent } from "../../src/format/audit-events.js";
import { Lru } from "../lru.js";
import type { AuditTrail } from "./audit-trail.js";
import { type DailyQuota, dayOf } from "./daily-quota.js";

/** The fraction of the daily limit that a pool may use, and that one actor in it may. So a flood fills only its pool. */
const POOLS = {
  strangers: { all: 0.2, one: 0.01 },
  accounts: { all: 0.5, one: 0.05 },
  pages: { all: 1, one: 0.25 },
} as const;
const TALLY_EVERY_MS = 60_000;
const MAX_TALLIES_PER_DAY = 500;

export type AuditPool = keyof typeof POOLS;

export type AuditSubmission = {
  readonly event: AuditEvent;
  readonly pool: AuditPool;
  /** Whose limit it counts against: a person, a link or an address. */
  readonly actor: string;
  readonly dailyLimit: number;
  /** Events of this pool that the worker has held back since it last called. */
  readonly heldBack: number;
};

export type AuditReceipt = "kept" | "actor-full" | "pool-full";

/** The trail's row that counts one pool's dropped events for one day. */
type Tally = { readonly id: number; readonly day: number; count: number; savedAt: number };

/** Lets events into the trail up to the day's limits, and notes how many it dropped. */
export class AuditIntake {
  readonly #byActor = new Lru<number>(20_000);
  readonly #dropped = new Map<AuditPool, Tally>();

  constructor(
    private readonly trail: AuditTrail,
    private readonly quota: DailyQuota,
  ) {}

  submit({ event, pool, actor, dailyLimit, heldBack }: AuditSubmission, now: number): AuditReceipt {
    const key = `${dayOf(now)} ${pool} ${actor}`;
    const earlier = this.#byActor.get(key) ?? 0;
    const actorLimit = Math.ceil(dailyLimit * POOLS[pool].one);
    const hasRoom = earlier <= actorLimit && this.quota.take(pool, dailyLimit * POOLS[pool].all, now);
    if (hasRoom) {
      // An actor's first event over their limit is replaced by one that says so.
      const { user, address, shares } = event;
      this.trail.add(earlier < actorLimit ? event : { event: "limit", user, address, shares, pool }, now);
      this.#byActor.set(key, earlier + 1);
    }
    const receipt = earlier >= actorLimit ? "actor-full" : hasRoom ? "kept" : "pool-full";
    this.#tally(pool, heldBack + Number(receipt !== "kept"), now);
    return receipt;
  }

  saveTallies(now: number): void {
    for (const [pool, tally] of this.#dropped) {
      this.#save(pool, tally, now);
      if (tally.day !== dayOf(now)) this.#dropped.delete(pool);
    }
  }

  #tally(pool: AuditPool, count: number, now: number): void {
    if (count === 0) return;
    const tally = this.#dropped.get(pool);
    if (tally?.day === dayOf(now)) {
      tally.count += count;
      if (now - tally.savedAt >= TALLY_EVERY_MS) this.#save(pool, tally, now);
      return;
    }
    if (tally) this.#save(pool, tally, now);
    // This object may be restarted many times in a day, and each time needs a new row.
    if (!this.quota.take("tallies", MAX_TALLIES_PER_DAY, now)) return;
    const id = this.trail.add({ event: "dropped", pool, count }, now);
    this.#dropped.set(pool, { id, day: dayOf(now), count, savedAt: now });
  }

  #save(pool: AuditPool, tally: Tally, now: number): void {
    this.trail.replace(tally.id, { event: "dropped", pool, count: tally.count });
    tally.savedAt = now;
  }
}
