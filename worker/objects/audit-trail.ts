import { foldName } from "../../src/base/names.js";
import { foldPath } from "../../src/base/paths.js";
import type { AuditEvent, AuditFilter } from "../../src/format/audit-events.js";

/** Few enough for the worker to pass on within the free plan's CPU time. */
const ROWS_PER_PAGE = 2000;
/** A row's id is its time in microseconds, so a span of time is a span of ids and needs no index. */
export const IDS_PER_MS = 1000;

/** JSON lines, and the `after` that continues them, if there is more to look through. */
export type TrailPage = { readonly lines: string; readonly next: number | null };

/** The audit trail's table. */
export class AuditTrail {
  constructor(private readonly sql: SqlStorage) {
    sql.exec("CREATE TABLE IF NOT EXISTS trail (id INTEGER PRIMARY KEY, event TEXT, body TEXT)");
  }

  /** Returns the row's id. */
  add(event: AuditEvent, now: number): number {
    const { last } = this.sql.exec<{ last: number | null }>("SELECT max(id) AS last FROM trail").one();
    const id = Math.max((last ?? 0) + 1, now * IDS_PER_MS);
    this.replace(id, event);
    return id;
  }

  replace(id: number, event: AuditEvent): void {
    this.sql.exec("INSERT OR REPLACE INTO trail VALUES (?, ?, ?)", id, event.event, JSON.stringify(event));
  }

  /** Keeps the build that was live at that moment, since it explains the events after it. */
  forgetBefore(moment: number): void {
    const live = "SELECT max(id) FROM trail WHERE id < ?1 AND event = 'live'";
    this.sql.exec(`DELETE FROM trail WHERE id < ?1 AND id IS NOT (${live})`, moment * IDS_PER_MS);
  }

  read(filter: AuditFilter, after: number): TrailPage {
    const from = Math.max(after + 1, filter.since ? Date.parse(filter.since) * IDS_PER_MS : 0);
    const to = filter.until ? Date.parse(filter.until) * IDS_PER_MS : Number.MAX_SAFE_INTEGER;
    const query = "SELECT id, body FROM trail WHERE id >= ? AND id < ? ORDER BY id LIMIT ?";
    const rows = this.sql.exec<{ id: number; body: string }>(query, from, to, ROWS_PER_PAGE).toArray();
    const lines = rows.flatMap(({ id, body }) => {
      const event: AuditEvent = JSON.parse(body);
      const time = new Date(Math.floor(id / IDS_PER_MS)).toISOString();
      return matches(event, filter) ? `${JSON.stringify({ time, ...event })}\n` : [];
    });
    return { lines: lines.join(""), next: rows.length < ROWS_PER_PAGE ? null : (rows.at(-1)?.id ?? null) };
  }
}

function matches(event: AuditEvent, { event: kinds, user, page }: AuditFilter): boolean {
  if (kinds && !kinds.split(",").includes(event.event)) return false;
  if (user && ![event.user, event.email, event.by].some((name) => name && foldName(name) === foldName(user)))
    return false;
  if (!page) return true;
  const [actual, wanted] = [foldPath(event.page ?? ""), foldPath(page)];
  return actual === wanted || (wanted.endsWith("/") && actual.startsWith(wanted));
}
