import { foldName } from "../../src/base/names.js";
import { foldPath } from "../../src/base/paths.js";
import {
  type AuditEvent,
  type AuditFilter,
  EVENTS_PER_PIECE,
  type TrailPage,
  type TrailSearch,
} from "../../src/format/audit-events.js";

/** The object answers nothing else meanwhile, such as a sign-in. */
const MAX_ROWS_SEARCHED = 200_000;
/** A row's id is its time in microseconds, so a span of time is a span of ids and needs no index. */
export const IDS_PER_MS = 1000;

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

  /** The next rows of a fixed number, less those that do not match. */
  read(filter: AuditFilter, after: number): TrailPage {
    return this.search({ filter, order: "oldest-first", cursor: after, limit: EVENTS_PER_PIECE }, EVENTS_PER_PIECE);
  }

  search({ filter, pages, users, order, cursor, limit }: TrailSearch, maxRows = MAX_ROWS_SEARCHED): TrailPage {
    const isBackwards = order === "newest-first";
    const [since, until] = [filter.since, filter.until].map((time) =>
      time ? Date.parse(time) * IDS_PER_MS : undefined,
    );
    const from = Math.max(since ?? 0, isBackwards ? 0 : (cursor ?? 0) + 1);
    const to = Math.min(until ?? Number.MAX_SAFE_INTEGER, (isBackwards && cursor) || Number.MAX_SAFE_INTEGER);
    const query = `SELECT id, event, body FROM trail WHERE id >= ? AND id < ? ORDER BY id ${isBackwards ? "DESC" : "ASC"}`;
    const [kinds, keys] = [filter.event?.split(","), pages?.map(foldPath)];
    const lines: string[] = [];
    let [rows, last] = [0, 0];
    for (const { id, event: kind, body } of this.sql.exec<{ id: number; event: string; body: string }>(
      query,
      from,
      to,
    )) {
      if (lines.length >= limit || rows >= maxRows) return { lines: lines.join(""), next: last };
      [rows, last] = [rows + 1, id];
      if (filter.event && !kinds?.includes(kind)) continue;
      const event: AuditEvent = JSON.parse(body);
      if (!matches(event, filter) || (keys && !keys.includes(foldPath(event.page ?? "")))) continue;
      if (users && !users.some((user) => matches(event, { user }))) continue;
      lines.push(`${JSON.stringify({ time: new Date(Math.floor(id / IDS_PER_MS)).toISOString(), ...event })}\n`);
    }
    return { lines: lines.join(""), next: null };
  }
}

function matches(event: AuditEvent, { user, page }: AuditFilter): boolean {
  if (user && ![event.user, event.email, event.by].some((name) => name && foldName(name) === foldName(user)))
    return false;
  if (!page) return true;
  const [actual, wanted] = [foldPath(event.page ?? ""), foldPath(page)];
  return actual === wanted || (wanted.endsWith("/") && actual.startsWith(wanted));
}
