/** Resting three times as long as the work took leaves three quarters of the thread for other requests. */
const REST_PER_WORK = 3;
const MAX_WAITING = 64;
const MAX_PER_LANE = 32;

type Clock = { now(): number; sleep(ms: number): Promise<void> };

/** The work reports its estimated cost through this, since on Cloudflare the clock stands still while code runs. */
export type Charge = (ms: number) => void;

/** The callers that wait under one name, such as an address. */
type Lane = { readonly favoured: boolean; readonly waiting: (() => void)[] };

/** Runs slow work one piece at a time, with a rest after each. Lanes take turns, and favoured ones go first. */
export class FairQueue {
  readonly #lanes = new Map<string, Lane>();
  #waiting = 0;
  #running = false;
  #restUntil = 0;

  constructor(private readonly clock: Clock) {}

  /** "busy" if too many are waiting already. */
  async run<Result>(
    name: string,
    favoured: boolean,
    work: (charge: Charge) => Promise<Result>,
  ): Promise<Result | "busy"> {
    if (this.#running) {
      const lane = this.#lanes.get(name) ?? { favoured, waiting: [] };
      if (lane.waiting.length >= MAX_PER_LANE || this.#waiting >= MAX_WAITING * (favoured ? 2 : 1)) return "busy";
      this.#lanes.set(name, lane);
      this.#waiting++;
      await new Promise<void>((wake) => lane.waiting.push(wake));
    }
    this.#running = true;
    let [started, charged] = [0, 0];
    try {
      const rest = this.#restUntil - this.clock.now();
      if (rest > 0) await this.clock.sleep(rest);
      started = this.clock.now();
      return await work((ms) => {
        charged += ms;
      });
    } finally {
      const now = this.clock.now();
      if (charged > 0) this.#restUntil = now + REST_PER_WORK * Math.max(charged, now - started);
      this.#handOver();
    }
  }

  #handOver(): void {
    const lanes = [...this.#lanes];
    const [name, lane] = lanes.find(([, { favoured }]) => favoured) ?? lanes[0] ?? [];
    if (name === undefined || !lane) {
      this.#running = false;
      return;
    }
    this.#lanes.delete(name);
    this.#waiting--;
    lane.waiting.shift()?.();
    if (lane.waiting.length > 0) this.#lanes.set(name, lane);
  }
}
