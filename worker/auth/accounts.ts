import { DurableObject } from "cloudflare:workers";
import { compareSync, truncates } from "bcryptjs";
import type { Env } from "../env.js";
import { Lru } from "../lru.js";
import { type Guesser, Throttle } from "./throttle.js";

const STATE_FORMAT = 1;
const SWEEP_EVERY_MS = 60 * 60 * 1000;

/** How long the worker goes on believing what this object told it. */
export const RECHECK_MS = 5 * 60 * 1000;

export type PasswordCheck = Guesser & {
  readonly password: string;
  /** Comes with the call: during a deploy, this object may be running an older build. */
  readonly hash: string;
  /** The name is unknown and `hash` is someone else's, so that the work is the same. The answer is always no. */
  readonly decoy: boolean;
  /** A keyed hash of the name, the password and `hash`. */
  readonly credential: string;
};

/** The wiki's only state outside git. Stored data is tied to this class's name, so the name must never change. */
export class Accounts extends DurableObject<Env> {
  readonly #sql = this.ctx.storage.sql;
  readonly #throttle: Throttle;
  readonly #verified = new Lru<number>(1000);

  constructor(state: DurableObjectState, env: Env) {
    super(state, env);
    this.#sql.exec("CREATE TABLE IF NOT EXISTS meta (key TEXT PRIMARY KEY, value INTEGER) WITHOUT ROWID");
    this.#sql.exec("INSERT OR IGNORE INTO meta VALUES ('format', ?), ('swept', 0)", STATE_FORMAT);
    if (this.#meta("format") > STATE_FORMAT) throw new Error("the state was written by a newer version of Gatefold");
    this.#sql.exec("CREATE TABLE IF NOT EXISTS sign_outs (session TEXT PRIMARY KEY, until INTEGER) WITHOUT ROWID");
    this.#throttle = new Throttle(this.#sql);
  }

  /** True, false, or the seconds to wait. It never awaits, so a burst of guesses cannot outrun the count. */
  checkPassword(check: PasswordCheck): boolean | number {
    const now = Date.now();
    const wait = this.#throttle.secondsToWait(check, now);
    if (wait > 0) return wait;
    if ((this.#verified.get(check.credential) ?? 0) > now) return true;
    // bcrypt reads 72 bytes, and would accept anything after them.
    if (compareSync(check.password, check.hash) && !check.decoy && !truncates(check.password)) {
      this.#verified.set(check.credential, now + RECHECK_MS);
      return true;
    }
    this.#throttle.failed(check, now);
    this.#sweep(now);
    return false;
  }

  signOut(session: string, until: number): void {
    this.#sql.exec("INSERT OR IGNORE INTO sign_outs VALUES (?, ?)", session, until);
    this.#sweep(Date.now());
  }

  isSignedOut(session: string): boolean {
    return this.#sql.exec("SELECT 1 FROM sign_outs WHERE session = ?", session).toArray().length > 0;
  }

  #sweep(now: number): void {
    if (now - this.#meta("swept") < SWEEP_EVERY_MS) return;
    this.#throttle.forgetBefore(now);
    this.#sql.exec("DELETE FROM sign_outs WHERE until <= ?", now);
    this.#sql.exec("UPDATE meta SET value = ? WHERE key = 'swept'", now);
  }

  #meta(key: string): number {
    return this.#sql.exec<{ value: number }>("SELECT value FROM meta WHERE key = ?", key).one().value;
  }
}

export function accountsOf({ ACCOUNTS }: Env): DurableObjectStub<Accounts> {
  return ACCOUNTS.get(ACCOUNTS.idFromName("accounts"));
}
