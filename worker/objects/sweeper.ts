import type { AuditIntake } from "./audit-intake.js";
import type { Tables } from "./tables.js";

const HOUR_MS = 60 * 60 * 1000;

type Store = { forgetBefore(time: number): void };

type Stores = {
  /** Those whose rows last as long as the audit trail's. */
  readonly audited: readonly Store[];
  /** Those that know when each of their rows has ended. */
  readonly expiring: readonly Store[];
};

/** Deletes what the state need no longer keep. */
export class Sweeper {
  constructor(
    private readonly tables: Tables,
    private readonly intake: AuditIntake,
    private readonly stores: Stores,
  ) {}

  keepTrailFor(seconds: number): void {
    this.tables.setMeta("keep", seconds);
  }

  sweepHourly(): void {
    if (Date.now() - Number(this.tables.getMeta("swept") ?? 0) >= HOUR_MS) this.sweep();
  }

  sweep(): void {
    const now = Date.now();
    const keep = this.tables.getMeta("keep");
    this.intake.saveTallies(now);
    if (keep !== undefined) for (const store of this.stores.audited) store.forgetBefore(now - Number(keep) * 1000);
    for (const store of this.stores.expiring) store.forgetBefore(now);
    this.tables.setMeta("swept", now);
  }
}
