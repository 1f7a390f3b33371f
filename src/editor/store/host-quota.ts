// GitHub allows a token 5,000 calls an hour, 900 reads a minute and 500 writes an hour, and the whole wiki shares one.

import type { EditRequest } from "../../format/editor-protocol.js";

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;

const HISTORY_ACTIONS: readonly string[] = ["history", "deleted"];

/** The part of the hour's calls that each kind of request must leave to the others. */
const RESERVES = {
  stranger: { history: 0.7, other: 0.2 },
  person: { history: 0.4, other: 0 },
} as const;

/** GitHub does not say how much is left under its other limits, so all strangers together get about a third of each. */
const STRANGERS_LIMITS = [
  { onlyWrites: false, span: MINUTE_MS, calls: 300 },
  { onlyWrites: true, span: MINUTE_MS, calls: 30 },
  { onlyWrites: true, span: HOUR_MS, calls: 150 },
] as const;

/** This request may not call the git host before a time. */
export class HostBusy extends Error {
  constructor(readonly until: number) {
    super();
  }

  get minutes(): number {
    return Math.max(1, Math.ceil((this.until - Date.now()) / MINUTE_MS));
  }
}

/** Shares out the token's quota so that saves come last to run out. A host that reports no quota has none. */
export class HostQuota {
  readonly #strangers = STRANGERS_LIMITS.map((limit) => ({ ...limit, used: 0, ends: 0 }));
  #hour: { readonly partLeft: number; readonly ends: number } | undefined;
  #pausedUntil = 0;
  #isStranger = false;
  #reserve = 0;

  /** The calls that follow are for this request. */
  begin({ actor, action, formType }: EditRequest): void {
    this.#isStranger = !actor.startsWith("person ");
    const readsHistory = HISTORY_ACTIONS.includes(action) && formType === null;
    this.#reserve = RESERVES[this.#isStranger ? "stranger" : "person"][readsHistory ? "history" : "other"];
  }

  /** Counts a call, or throws `HostBusy`. GitHub may ban a token that goes on calling when it was told to wait. */
  spend(isWrite: boolean): void {
    const now = Date.now();
    if (now < this.#pausedUntil) throw new HostBusy(this.#pausedUntil);
    if (!this.#hour) return;
    if (now < this.#hour.ends && this.#hour.partLeft <= this.#reserve) throw new HostBusy(this.#hour.ends);
    const counts = this.#strangers.filter(({ onlyWrites }) => this.#isStranger && (isWrite || !onlyWrites));
    for (const count of counts) {
      if (now >= count.ends) Object.assign(count, { used: 0, ends: now + count.span });
      if (count.used >= count.calls) throw new HostBusy(count.ends);
    }
    for (const count of counts) count.used++;
  }

  /** Takes in what any answer says of the quota. */
  note(headers: Headers): void {
    const figure = (name: string): number => Number(headers.get(`X-RateLimit-${name}`));
    if (figure("Limit") > 0)
      this.#hour = { partLeft: figure("Remaining") / figure("Limit"), ends: figure("Reset") * 1000 };
  }

  /** Throws `HostBusy` if a refusal is for a rate limit, and makes no further call until that ends. */
  noteRefusal({ status, headers }: Response, message: string): void {
    const [wait, isUsedUp] = [Number(headers.get("Retry-After")) * 1000, headers.get("X-RateLimit-Remaining") === "0"];
    if (![403, 429].includes(status) || !(wait > 0 || isUsedUp || /rate limit/i.test(message))) return;
    const reset = isUsedUp && !wait ? this.#hour?.ends : undefined;
    this.#pausedUntil = reset ?? Date.now() + Math.min(wait || MINUTE_MS, HOUR_MS);
    throw new HostBusy(this.#pausedUntil);
  }
}
