import type { OAuthRecords } from "./oauth-records.js";
import type { Session, SessionStatus, SessionStore } from "./session-store.js";

/** For one person: this many browsers, and this many assistants and tokens together. */
const MAX_CONNECTIONS = 50;
/** A use is written down no more often than this, since rows written have a daily quota. */
const USE_PRECISION_MS = 60 * 60 * 1000;
/** How long an assistant has to redeem its code. */
const CODE_MS = 10 * 60 * 1000;

/** A way in that one person holds: a browser's session, an assistant that they consented to, or a token that they made. */
export type Connection = {
  readonly id: string;
  readonly kind: "browser" | "assistant" | "token";
  /** The subject under which it is listed. */
  readonly owner: string;
  /** What the audit trail calls the owner. */
  readonly user: string;
  /** The owner's stamp, if they are a listed user. */
  readonly userStamp: string | null;
  /** The name that the assistant gave itself, or that the token was given. */
  readonly label: string;
  /** The browser's address, or the origin to which the assistant's code went. */
  readonly place: string;
  readonly created: number;
  readonly expires: number;
  /** The sign-in on which it rests, and the subjects by which that can be ended. */
  readonly session: Session;
  readonly subjects: readonly string[];
  /** It ends with the key that signed that sign-in, since whoever has a key can sign in as anyone. */
  readonly keyId: string;
};

/** `hash` is that of a person's token, or of an assistant's latest refresh token. `profile` is its session's. */
export type StoredConnection = Connection & {
  readonly hash: string | null;
  readonly used: number | null;
  readonly profile: string | null;
};

export type Admission = "added" | "too-many" | "signed-out";

/** Which users a build has, and whether it lets assistants connect. */
export type LiveUsers = { readonly stamps: readonly string[]; readonly mcp: boolean };

type Row = { body: string; hash: string | null; used: number | null; until: number };

/** How each token of a connection starts. The prefix makes any other route refuse it, rather than ignore it. */
export function tokenPrefix(id: string): string {
  return `gatefold_${id}`;
}

/** Undefined for any other text, such as a token from `share --token`. */
export function connectionIdIn(token: string): string | undefined {
  return /^gatefold_([\da-f]{16})(?:[.:]|$)/.exec(token)?.[1];
}

/** Keeps connections until they expire or their sign-in is ended. Only the worker knows whether a build still admits one. */
export class ConnectionStore {
  constructor(
    private readonly sql: SqlStorage,
    private readonly sessions: SessionStore,
    private readonly records: OAuthRecords,
  ) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS connections (id TEXT PRIMARY KEY, owner TEXT, body TEXT, hash TEXT, used INTEGER, until INTEGER) WITHOUT ROWID",
    );
    sql.exec("CREATE INDEX IF NOT EXISTS connections_by_owner ON connections (owner)");
  }

  add(connection: Connection, hash: string | null, now: number): Admission {
    const { id, owner, kind, expires } = connection;
    if (this.#statusOf(connection).ended) return "signed-out";
    const alike = this.ownedBy(owner, now).filter((other) => (other.kind === "browser") === (kind === "browser"));
    const oldest = alike[MAX_CONNECTIONS - 1];
    if (oldest && kind !== "browser") return "too-many";
    // That browser stays signed in, and is only no longer listed.
    if (oldest) this.remove(oldest.id);
    const until = kind === "assistant" ? Math.min(expires, now + CODE_MS) : expires;
    const insert = "INSERT INTO connections VALUES (?, ?, ?, ?, NULL, ?)";
    this.sql.exec(insert, id, owner, JSON.stringify(connection), hash, until);
    return "added";
  }

  find(id: string, now: number): StoredConnection | undefined {
    return this.#inForce("id", id, now)[0];
  }

  /** Newest first. */
  ownedBy(owner: string, now: number): StoredConnection[] {
    return this.#inForce("owner", owner, now).sort((a, b) => b.created - a.created);
  }

  setRefreshToken({ id, expires }: Connection, hash: string): void {
    this.sql.exec("UPDATE connections SET hash = ?, until = ? WHERE id = ?", hash, expires, id);
  }

  markUsed({ id, used }: StoredConnection, now: number): void {
    if (now - (used ?? 0) >= USE_PRECISION_MS) this.sql.exec("UPDATE connections SET used = ? WHERE id = ?", now, id);
  }

  remove(id: string): void {
    this.sql.exec("DELETE FROM connections WHERE id = ?", id);
    this.records.forget(tokenPrefix(id));
  }

  /** So that neither a later user of the same name nor turning `mcp` on again brings a token back. */
  keepOnly({ stamps, mcp }: LiveUsers): void {
    const live = new Set<string | null>([null, ...stamps]);
    const query = "SELECT body FROM connections WHERE body ->> 'kind' <> 'browser'";
    for (const { body } of this.sql.exec<Row>(query).toArray()) {
      const { id, userStamp }: Connection = JSON.parse(body);
      if (!mcp || !live.has(userStamp)) this.remove(id);
    }
  }

  forgetBefore(now: number): void {
    const expired = this.sql.exec<{ id: string }>("SELECT id FROM connections WHERE until <= ?", now).toArray();
    for (const { id } of expired) this.remove(id);
  }

  /** Removes those that it finds to have ended. */
  #inForce(column: "id" | "owner", value: string, now: number): StoredConnection[] {
    const rows = this.sql.exec<Row>(`SELECT body, hash, used, until FROM connections WHERE ${column} = ?`, value);
    return rows.toArray().flatMap(({ body, hash, used, until }) => {
      const connection: Connection = JSON.parse(body);
      const { ended, profile } = this.#statusOf(connection);
      if (!ended && until > now) return { ...connection, hash, used, profile };
      this.remove(connection.id);
      return [];
    });
  }

  #statusOf({ session, subjects }: Connection): SessionStatus {
    return this.sessions.status({ id: session.jti, at: session.at, subjects });
  }
}
