// "#time-limit" in package.json: this file in a worker, and system/time-limit.ts under Node.

/** Throws if `work` takes too long. A worker cannot interrupt its own code; its host ends the request instead. */
export function withTimeLimit<Result>(_milliseconds: number, work: () => Result): Result {
  return work();
}
