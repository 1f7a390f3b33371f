import { Lru } from "../lru.js";
import type { DailyQuota } from "./daily-quota.js";

const MAX_STORED_PER_DAY = 3000;
const WINDOW_MS = 15 * 60 * 1000;

/** Wrong passwords allowed in one window. */
const ALLOWED = {
  /** For one name from one address or known browser. */
  pair: 10,
  /** From one address, over all names. */
  address: 50,
  /** For one name from everywhere. Past this, each address is cut to `pairUnderAttack`, but never to none. */
  name: 50,
  pairUnderAttack: 2,
  /** For one name from all its known browsers, since whoever once had the password may have collected any number. */
  devices: 30,
};

export type AttemptSource = {
  readonly name: string;
  readonly address: string;
  /** Set for a browser that has signed in under this name before. It is counted alone, so nobody can lock it out. */
  readonly device: string | null;
};

type Count = { count: number; until: number };

/** Counts wrong passwords. Past a daily limit it counts in memory only, so a flood cannot spend the storage quota. */
export class Throttle {
  readonly #recent = new Lru<Count>(50_000);

  constructor(
    private readonly sql: SqlStorage,
    private readonly quota: DailyQuota,
  ) {
    sql.exec("CREATE TABLE IF NOT EXISTS guesses (key TEXT PRIMARY KEY, count INTEGER, until INTEGER) WITHOUT ROWID");
  }

  /** 0 if an attempt may be made now. */
  secondsToWait(source: AttemptSource, now: number): number {
    // A known browser has two keys: its own counts as the pair's, and the other stays below the address's limit.
    const [pair, address, name] = this.#keysOf(source, now).map((key) => this.#read(key, now));
    const pairLimit = name && name.count >= ALLOWED.name ? ALLOWED.pairUnderAttack : ALLOWED.pair;
    const until = Math.max(
      pair && pair.count >= pairLimit ? pair.until : now,
      address && address.count >= ALLOWED.address ? address.until : now,
    );
    return Math.ceil((until - now) / 1000);
  }

  failed(source: AttemptSource, now: number): void {
    const mayStore = this.quota.take("guesses", MAX_STORED_PER_DAY, now);
    for (const key of this.#keysOf(source, now)) {
      const { count, until } = this.#read(key, now) ?? { count: 0, until: now + WINDOW_MS };
      this.#recent.set(key, { count: count + 1, until });
      if (mayStore) this.sql.exec("INSERT OR REPLACE INTO guesses VALUES (?, ?, ?)", key, count + 1, until);
    }
  }

  forgetBefore(now: number): void {
    this.sql.exec("DELETE FROM guesses WHERE until <= ?", now);
  }

  /** Once a name's known browsers have used up their count, they are counted as any others are. */
  #keysOf({ name, address, device }: AttemptSource, now: number): string[] {
    const isKnown = device !== null && (this.#read(`devices ${name}`, now)?.count ?? 0) < ALLOWED.devices;
    return isKnown
      ? [`device ${device}`, `devices ${name}`]
      : [`pair ${address} ${name}`, `address ${address}`, `name ${name}`];
  }

  #read(key: string, now: number): Count | undefined {
    const recent = this.#recent.get(key);
    if (recent && recent.until > now) return recent;
    return this.sql.exec<Count>("SELECT count, until FROM guesses WHERE key = ? AND until > ?", key, now).toArray()[0];
  }
}
