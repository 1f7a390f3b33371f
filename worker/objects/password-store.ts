import { compare, getRounds, getSalt, hash as hashOf, truncates } from "bcryptjs";
import { BCRYPT_COST } from "../../src/format/password-rules.js";
import { Lru } from "../lru.js";
import { type Charge, FairQueue } from "./fair-queue.js";
import type { AttemptSource, Throttle } from "./throttle.js";

/** What bcryptjs takes for one of its 2^cost rounds on a usual core. */
const ROUND_MS = 0.07;
const REMEMBER_MS = 5 * 60 * 1000;

export type PasswordCheck = AttemptSource & {
  readonly password: string;
  /** Comes with the call: during a deploy, this object may be running an older build. */
  readonly hash: string;
  /** `hash` is someone else's, so that an unknown name costs the same work. A match then counts as wrong. */
  readonly decoy: boolean;
  /** The user's stamp. A password that they set under it replaces `hash`. */
  readonly stamp: string;
  /** A keyed hash of the name, the password and the stamp. */
  readonly credential: string;
};

/** Right, wrong, the seconds to wait, or too many checks waiting. */
export type PasswordResult = boolean | number | "busy";

/** Checks passwords, and keeps those that people set themselves. */
export class PasswordStore {
  readonly #verified = new Lru<number>(1000);
  readonly #underWay = new Map<string, Promise<PasswordResult>>();
  readonly #queue = new FairQueue({ now: () => Date.now(), sleep: (ms) => scheduler.wait(ms) });

  constructor(
    private readonly sql: SqlStorage,
    private readonly throttle: Throttle,
  ) {
    // Rows are never deleted: if a revert in git brought an old stamp back, its invitation and its first password would work again.
    sql.exec("CREATE TABLE IF NOT EXISTS passwords (stamp TEXT PRIMARY KEY, hash TEXT) WITHOUT ROWID");
  }

  async check(check: PasswordCheck): Promise<PasswordResult> {
    // A script's first requests come all at once with one password, and only one of them need run bcrypt.
    const key = `${check.address} ${check.credential}`;
    if (this.#underWay.has(key)) await this.#underWay.get(key);
    const known = this.#withoutBcrypt(check);
    if (known !== null) return known;
    // The throttle is asked again at the head of the queue, or a burst of guesses would all pass before any is counted.
    const result = this.#queue.run(check.device ?? check.address, check.device !== null, async (charge) => {
      return this.#withoutBcrypt(check) ?? this.#compare(check, charge);
    });
    this.#underWay.set(key, result);
    return result.finally(() => this.#underWay.delete(key));
  }

  /** The hash of the password that a user has set for themselves under this stamp. */
  storedHash(stamp: string): string | undefined {
    return this.sql.exec<{ hash: string }>("SELECT hash FROM passwords WHERE stamp = ?", stamp).toArray()[0]?.hash;
  }

  /** Differs for each password that is set under this stamp, and is empty before the first. */
  versionOf(stamp: string): string {
    const stored = this.storedHash(stamp);
    return stored ? getSalt(stored) : "";
  }

  stamps(): string[] {
    return Array.from(this.sql.exec<{ stamp: string }>("SELECT stamp FROM passwords"), ({ stamp }) => stamp);
  }

  /** False unless `isAllowed`, which is asked when no other change is under way. */
  set(stamp: string, password: string, isAllowed: () => boolean): Promise<boolean | "busy"> {
    return this.#queue.run(stamp, true, async (charge) => {
      if (!isAllowed()) return false;
      charge(ROUND_MS * 2 ** BCRYPT_COST);
      this.sql.exec("INSERT OR REPLACE INTO passwords VALUES (?, ?)", stamp, await hashOf(password, BCRYPT_COST));
      return true;
    });
  }

  /** Guesses count against one password, so a new one starts afresh, whether an admin or its user sets it. */
  #sourceOf({ name, address, device, stamp }: PasswordCheck): AttemptSource {
    return { name: name + stamp + this.versionOf(stamp), address, device };
  }

  #withoutBcrypt(check: PasswordCheck): number | true | null {
    const wait = this.throttle.secondsToWait(this.#sourceOf(check), Date.now());
    if (wait > 0) return wait;
    const remembered = this.#verified.get(check.credential + (this.storedHash(check.stamp) ?? "")) ?? 0;
    return remembered > Date.now() ? true : null;
  }

  async #compare(check: PasswordCheck, charge: Charge): Promise<boolean> {
    const stored = this.storedHash(check.stamp);
    const hash = stored ?? check.hash;
    charge(ROUND_MS * 2 ** getRounds(hash));
    const matches = await compare(check.password, hash);
    // bcrypt reads 72 bytes, and would accept anything after them.
    const isRight = matches && (stored !== undefined || !check.decoy) && !truncates(check.password);
    if (isRight) this.#verified.set(check.credential + (stored ?? ""), Date.now() + REMEMBER_MS);
    else this.throttle.failed(this.#sourceOf(check), Date.now());
    return isRight;
  }
}
