import type { AuditEvent } from "../../src/format/audit-events.js";
import type { Ticket } from "../../src/format/auth-manifest.js";

/** What the audit trail says of a link, token or invitation: its id, and whose it is. */
export type TicketFacts = Pick<AuditEvent, "user" | "by" | "token" | "shares">;

export type RegisteredTicket = Ticket & { readonly facts: TicketFacts };

/** Remembers the tickets of earlier builds, so that the trail can say whose a revoked one was. It admits nobody. */
export class TicketRegister {
  constructor(private readonly sql: SqlStorage) {
    sql.exec("CREATE TABLE IF NOT EXISTS tickets (hash TEXT PRIMARY KEY, facts TEXT, expires INTEGER) WITHOUT ROWID");
  }

  add(tickets: readonly RegisteredTicket[]): void {
    for (const { hash, facts, expires } of tickets) {
      this.sql.exec("INSERT OR IGNORE INTO tickets VALUES (?, ?, ?)", hash, JSON.stringify(facts), expires);
    }
  }

  factsOf(hash: string): TicketFacts {
    const [row] = this.sql.exec<{ facts: string }>("SELECT facts FROM tickets WHERE hash = ?", hash);
    return row ? JSON.parse(row.facts) : {};
  }

  forgetBefore(moment: number): void {
    this.sql.exec("DELETE FROM tickets WHERE expires < ?", moment);
  }
}
