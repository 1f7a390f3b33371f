/** Cloudflare's free plan allows a request 50 calls, to assets and to other servers. */
const MAX_CALLS = 45;

/** The request has made all the calls that it may. The worker sends it again, and the cache has what it fetched. */
export class OutOfCalls extends Error {}

/** Counts the outgoing calls of one request. */
export class CallBudget {
  #left = MAX_CALLS;

  renew(): void {
    this.#left = MAX_CALLS;
  }

  /** Throws unless this many calls are left. Call it before a step that must not be left half done. */
  reserve(count: number): void {
    if (count > this.#left) throw new OutOfCalls();
  }

  spend(): void {
    this.reserve(1);
    this.#left--;
  }
}
