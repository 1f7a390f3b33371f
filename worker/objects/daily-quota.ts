const DAY_MS = 24 * 60 * 60 * 1000;

/** Cloudflare's quotas run by the day in UTC. */
export function dayOf(now: number): number {
  return Math.floor(now / DAY_MS);
}

/** Counts what is written each day, for each purpose. It writes nothing itself once a purpose has had its share. */
export class DailyQuota {
  constructor(private readonly sql: SqlStorage) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS allowances (purpose TEXT PRIMARY KEY, day INTEGER, used INTEGER) WITHOUT ROWID",
    );
  }

  used(purpose: string, now: number): number {
    const query = "SELECT used FROM allowances WHERE purpose = ? AND day = ?";
    return this.sql.exec<{ used: number }>(query, purpose, dayOf(now)).toArray()[0]?.used ?? 0;
  }

  /** Counts one use. False if the day's limit is reached. */
  take(purpose: string, limit: number, now: number): boolean {
    const used = this.used(purpose, now);
    if (used >= limit) return false;
    this.sql.exec("INSERT OR REPLACE INTO allowances VALUES (?, ?, ?)", purpose, dayOf(now), used + 1);
    return true;
  }
}
