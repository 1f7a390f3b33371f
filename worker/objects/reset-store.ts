import { DAY_MS } from "../../src/base/time.js";
import { Lru } from "../lru.js";
import type { PasswordStore } from "./password-store.js";

const HOUR_MS = 60 * 60 * 1000;
export const RESET_MS = HOUR_MS;
/** Links for one account. Nobody is told of these limits, since only an account that exists can reach them. */
const MAX_LINKS = { hour: 3, day: 10 };
/** Forms from one network, whatever they name. */
const MAX_FORMS_PER_HOUR = 50;

/** Whose password a link may set, and the address to which it went. */
export type Reset = { readonly user: string; readonly stamp: string; readonly address: string };

type Row = Reset & { readonly replaces: string; readonly made: number };

/** The links of "Forgot password", by their hashes. Each names the password that it replaces, so any change ends them all. */
export class ResetStore {
  /** In memory, so that a flood writes nothing. */
  readonly #forms = new Lru<{ count: number; until: number }>(50_000);

  constructor(
    private readonly sql: SqlStorage,
    private readonly passwords: PasswordStore,
  ) {
    sql.exec(
      "CREATE TABLE IF NOT EXISTS resets (hash TEXT PRIMARY KEY, user TEXT, stamp TEXT, address TEXT, replaces TEXT, made INTEGER) WITHOUT ROWID",
    );
  }

  /** Counts a form. 0 if it may be acted on. */
  secondsToWait(network: string, now: number): number {
    const earlier = this.#forms.get(network);
    const { count, until } = earlier && earlier.until > now ? earlier : { count: 0, until: now + HOUR_MS };
    this.#forms.set(network, { count: count + 1, until });
    return count < MAX_FORMS_PER_HOUR ? 0 : Math.ceil((until - now) / 1000);
  }

  hasRoomFor(stamp: string, now: number): boolean {
    const rows = this.sql.exec<Row>("SELECT made FROM resets WHERE stamp = ?", stamp).toArray();
    const within = (span: number): number => rows.filter(({ made }) => made > now - span).length;
    return within(HOUR_MS) < MAX_LINKS.hour && within(DAY_MS) < MAX_LINKS.day;
  }

  add(hash: string, { user, stamp, address }: Reset, now: number): void {
    const row = [hash, user, stamp, address, this.passwords.versionOf(stamp), now];
    this.sql.exec("INSERT INTO resets VALUES (?, ?, ?, ?, ?, ?)", ...row);
  }

  /** Also finds one that has been used or has expired. */
  find(hash: string, now: number): (Reset & { readonly isOpen: boolean }) | null {
    const [row] = this.sql.exec<Row>("SELECT * FROM resets WHERE hash = ?", hash);
    if (!row) return null;
    const { user, stamp, address, replaces, made } = row;
    return { user, stamp, address, isOpen: now < made + RESET_MS && replaces === this.passwords.versionOf(stamp) };
  }

  forgetBefore(now: number): void {
    this.sql.exec("DELETE FROM resets WHERE made <= ?", now - DAY_MS);
  }
}
