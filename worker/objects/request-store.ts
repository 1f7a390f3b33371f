import { DAY_MS } from "../../src/base/time.js";
import { REQUEST_DAYS } from "../../src/format/access-requests.js";
import type { SignedInUser } from "../auth/signed-in-user.js";
import type { DailyQuota } from "./daily-quota.js";

/** For one person. Requests count until they lapse, since dismissing one must show in no limit. */
const MAX_OWN = { day: 20, all: 50 };
/** For the whole wiki. Anyone can make accounts at an open provider, so its strangers have a share of their own. */
const MAX_PER_DAY = { known: 200, strangers: 50 };

export type NewRequest = {
  readonly id: string;
  readonly person: SignedInUser;
  readonly address: string;
  readonly reason: string;
};

/**
 * `new` is waiting and not yet mailed. `closed` was approved or dismissed, which the asker cannot tell from `waiting`.
 * `granted` is the only state that they can: they may read the page.
 */
type RequestState = "new" | "waiting" | "closed" | "granted";

/** `shared` is the page or folder for which it was approved. */
export type StoredRequest = NewRequest & {
  readonly state: RequestState;
  readonly shared: string | null;
  readonly made: number;
};

/** Each but `added` is the key of a message. */
export type RequestReceipt = "added" | "request_repeated" | "request_too_many" | "request_site_full";

type Row = Pick<StoredRequest, "state" | "shared" | "made"> & { readonly body: string };

/** Keeps requests for access. It knows no page, so nothing that it tells an asker can depend on one. */
export class RequestStore {
  /** Rows read have a daily quota, and every count of waiting requests needs them all. */
  #cached: readonly StoredRequest[] | undefined;

  constructor(
    private readonly sql: SqlStorage,
    private readonly quota: DailyQuota,
  ) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS requests (id TEXT PRIMARY KEY, body TEXT, state TEXT, shared TEXT, made INTEGER) WITHOUT ROWID",
    );
  }

  add(request: NewRequest, now: number): RequestReceipt {
    const own = this.current(now).filter(({ person }) => person.id === request.person.id);
    if (own.some(({ id, state }) => id === request.id && state !== "granted")) return "request_repeated";
    const today = own.filter(({ made }) => made > now - DAY_MS);
    if (own.length >= MAX_OWN.all || today.length >= MAX_OWN.day) return "request_too_many";
    const pool = request.person.isStranger ? "strangers" : "known";
    if (!this.quota.take(`requests ${pool}`, MAX_PER_DAY[pool], now)) return "request_site_full";
    const insert = "INSERT OR REPLACE INTO requests VALUES (?, ?, 'new', NULL, ?)";
    this.#write(insert, request.id, JSON.stringify(request), now);
    return "added";
  }

  /** Those that have not lapsed, oldest first. */
  current(now: number): StoredRequest[] {
    this.#cached ??= Array.from(
      this.sql.exec<Row>("SELECT body, state, shared, made FROM requests ORDER BY made, id"),
      ({ body, ...rest }) => ({ ...JSON.parse(body), ...rest }),
    );
    return this.#cached.filter(({ made }) => made > now - REQUEST_DAYS * DAY_MS);
  }

  markMailed(id: string): void {
    this.#write("UPDATE requests SET state = 'waiting' WHERE id = ? AND state = 'new'", id);
  }

  close(id: string, shared: string | null): void {
    this.#write("UPDATE requests SET state = 'closed', shared = ? WHERE id = ? AND state <> 'granted'", shared, id);
  }

  markGranted(id: string): void {
    this.#write("UPDATE requests SET state = 'granted' WHERE id = ?", id);
  }

  forgetBefore(now: number): void {
    this.#write("DELETE FROM requests WHERE made <= ?", now - REQUEST_DAYS * DAY_MS);
  }

  #write(statement: string, ...values: SqlStorageValue[]): void {
    this.#cached = undefined;
    this.sql.exec(statement, ...values);
  }
}
