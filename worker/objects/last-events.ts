import { IDS_PER_MS } from "./audit-trail.js";

/** Each user's last event of each kind. It follows from the trail, whose rows it reads once, so no backup holds it. */
export class LastEvents {
  constructor(private readonly sql: SqlStorage) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS last_events (user TEXT, event TEXT, id INTEGER, PRIMARY KEY (user, event)) WITHOUT ROWID",
    );
  }

  /** By user, the time of their last event of any of these kinds. */
  of(kinds: readonly string[]): SqlStorageValue[][] {
    this.sql.exec(`INSERT OR REPLACE INTO last_events
      SELECT body ->> 'user' AS user, event, max(id) FROM trail
      WHERE id > (SELECT coalesce(max(id), 0) FROM last_events) AND user IS NOT NULL GROUP BY user, event`);
    const query = `SELECT user, max(id) / ${IDS_PER_MS} FROM last_events
      WHERE event IN (SELECT value FROM json_each(?)) GROUP BY user`;
    return [...this.sql.exec(query, JSON.stringify(kinds)).raw()];
  }

  forgetBefore(moment: number): void {
    this.sql.exec("DELETE FROM last_events WHERE id < ?", moment * IDS_PER_MS);
  }
}
