// A deploy restarts each Durable Object, and calls that are under way then fail.
// See developers.cloudflare.com/durable-objects/best-practices/error-handling.

const PAUSES_MS = [50, 200, 800];

/** `call` must be idempotent, and must make a new stub each time: one that has thrown may stay broken. */
export async function withRetries<Result>(call: () => Promise<Result>): Promise<Result> {
  for (const pause of PAUSES_MS) {
    try {
      return await call();
    } catch (error) {
      const { retryable, overloaded }: { retryable?: boolean; overloaded?: boolean } = Object(error);
      if (!retryable || overloaded) throw error;
      await scheduler.wait(pause * (0.5 + Math.random()));
    }
  }
  return call();
}
