import type { Suspensions } from "./suspensions.js";

/** Longer than any session may be set to last. */
const CUTOFF_KEPT_MS = 366 * 24 * 60 * 60 * 1000;

/**
 * A cookie's claims. `sub` is a user's name or, with `provided`, a provider's id; the provider's profile is stored
 * here, so that the cookie stays small. `stamp` must still be that user's or provider's in the manifest.
 * `at` is when the session began, in milliseconds, and `newPassword` says that setting one began it.
 */
export type Session = {
  jti: string;
  sub: string;
  provided?: true;
  stamp: string;
  at: number;
  newPassword?: true;
  exp?: number;
};

export type SessionIdentity = {
  readonly id: string;
  /** When it began, in milliseconds. */
  readonly at: number;
  /** The user's name, addresses and logins, by which `endAll` finds the session. */
  readonly subjects: readonly string[];
};

/** `profile` is what a provider said of the visitor, as JSON. */
export type SessionStatus = { readonly ended: boolean; readonly profile: string | null };

/** Which sessions have been ended, and the profiles of those that began at a provider. */
export class SessionStore {
  constructor(
    private readonly sql: SqlStorage,
    private readonly suspensions: Suspensions,
  ) {
    sql.exec("CREATE TABLE IF NOT EXISTS sign_outs (session TEXT PRIMARY KEY, until INTEGER) WITHOUT ROWID");
    sql.exec("CREATE TABLE IF NOT EXISTS cutoffs (subject TEXT PRIMARY KEY, at INTEGER) WITHOUT ROWID");
    sql.exec(
      "CREATE TABLE IF NOT EXISTS profiles (session TEXT PRIMARY KEY, profile TEXT, subjects TEXT, until INTEGER) WITHOUT ROWID",
    );
  }

  /** False if a session with this id has been begun before. */
  begin({ id, subjects }: SessionIdentity, profile: string, until: number): boolean {
    const insert = "INSERT OR IGNORE INTO profiles VALUES (?, ?, ?, ?)";
    return this.sql.exec(insert, id, profile, JSON.stringify(subjects), until).rowsWritten > 0;
  }

  status({ id, at, subjects }: SessionIdentity): SessionStatus {
    const query = "SELECT profile, subjects FROM profiles WHERE session = ?";
    const [stored] = this.sql.exec<{ profile: string; subjects: string }>(query, id).toArray();
    const all: string[] = [...subjects, ...JSON.parse(stored?.subjects ?? "[]")];
    const ended =
      this.suspensions.covers(all) ||
      this.#any("SELECT 1 FROM sign_outs WHERE session = ?", id) ||
      all.some((subject) => this.#any("SELECT 1 FROM cutoffs WHERE subject = ? AND at >= ?", subject, at));
    return { ended, profile: stored?.profile ?? null };
  }

  end(id: string, until: number): void {
    this.sql.exec("INSERT OR IGNORE INTO sign_outs VALUES (?, ?)", id, until);
  }

  /** Ends every session that has one of the subjects and began by `now`. */
  endAll(subjects: readonly string[], now: number): void {
    for (const subject of subjects) this.sql.exec("INSERT OR REPLACE INTO cutoffs VALUES (?, ?)", subject, now);
  }

  forgetBefore(now: number): void {
    this.sql.exec("DELETE FROM sign_outs WHERE until <= ?", now);
    this.sql.exec("DELETE FROM profiles WHERE until <= ?", now);
    this.sql.exec("DELETE FROM cutoffs WHERE at <= ?", now - CUTOFF_KEPT_MS);
  }

  #any(query: string, ...values: SqlStorageValue[]): boolean {
    return this.sql.exec(query, ...values).toArray().length > 0;
  }
}
