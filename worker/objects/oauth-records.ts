/** When a record expires: after some seconds, or at some second since 1970. */
export type RecordExpiry = { readonly expirationTtl?: number; readonly expiration?: number };

/**
 * The OAuth library's grants and access tokens, which hold secrets only as hashes. Its storage-schema.md gives the keys:
 * `grant:USER:GRANT` and `token:USER:GRANT:HASH`. To the library, each connection is a user with one grant.
 */
export class OAuthRecords {
  #lastWork: Promise<unknown> = Promise.resolve();

  constructor(private readonly sql: SqlStorage) {
    sql.exec("CREATE TABLE IF NOT EXISTS oauth (key TEXT PRIMARY KEY, value TEXT, until INTEGER)");
  }

  /** Runs `work` once all that was given before has finished. */
  exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.#lastWork.then(work);
    this.#lastWork = result.catch(() => {});
    return result;
  }

  get(key: string): unknown {
    const query = "SELECT value FROM oauth WHERE key = ? AND until > ?";
    const [row] = this.sql.exec<{ value: string }>(query, key, Date.now());
    return row ? JSON.parse(row.value) : null;
  }

  put(key: string, value: string, { expirationTtl = 0, expiration }: RecordExpiry): void {
    const until = expiration === undefined ? Date.now() + expirationTtl * 1000 : expiration * 1000;
    this.sql.exec("INSERT OR REPLACE INTO oauth VALUES (?, ?, ?)", key, value, until);
  }

  delete(key: string): void {
    this.sql.exec("DELETE FROM oauth WHERE key = ?", key);
  }

  /** Newest first. */
  keysFrom(prefix: string): string[] {
    const query = "SELECT key FROM oauth WHERE key >= ? AND key < ? ORDER BY rowid DESC";
    return Array.from(this.sql.exec<{ key: string }>(query, prefix, `${prefix}\x7f`), ({ key }) => key);
  }

  /** Whether a code or token starts as those of a stored grant do. Only someone who has held one can know that start. */
  hasGrantOf(token: string): boolean {
    return this.get(`grant:${token.split(":", 2).join(":")}`) !== null;
  }

  /** Keeps one access token besides the newest, for requests that are under way. So refreshing cannot fill the table. */
  dropOldTokens(user: string): void {
    for (const key of this.keysFrom(`token:${user}:`).slice(2)) this.delete(key);
  }

  forgetBefore(now: number): void {
    this.sql.exec("DELETE FROM oauth WHERE until <= ?", now);
  }

  forget(user: string): void {
    for (const key of [...this.keysFrom(`grant:${user}:`), ...this.keysFrom(`token:${user}:`)]) this.delete(key);
  }
}
