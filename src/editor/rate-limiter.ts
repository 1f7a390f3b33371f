import type { EditRequest } from "../format/editor-protocol.js";

/** Per minute, for one person or one IP address. A save rebuilds the wiki, and a git host's API has a quota. */
const LIMITS = { requests: { signedIn: 600, anonymous: 120 }, saves: { signedIn: 60, anonymous: 10 } } as const;
const MINUTE_MS = 60_000;

export class RateLimiter {
  readonly #counts = new Map<string, number>();
  #minute = 0;

  /** Counts one more, and says whether that is within the limit. */
  allows(kind: keyof typeof LIMITS, { actor, caller }: EditRequest): boolean {
    const minute = Math.floor(Date.now() / MINUTE_MS);
    if (minute !== this.#minute) this.#counts.clear();
    this.#minute = minute;
    const count = (this.#counts.get(`${kind} ${actor}`) ?? 0) + 1;
    this.#counts.set(`${kind} ${actor}`, count);
    return count <= LIMITS[kind][caller ? "signedIn" : "anonymous"];
  }
}
