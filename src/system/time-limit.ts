// "#time-limit" in package.json: this file under Node, and base/time-limit.ts in a worker.

import { runInNewContext } from "node:vm";

/** Throws if `work` takes too long. Only a script can be interrupted, so the call is made from one. */
export function withTimeLimit<Result>(milliseconds: number, work: () => Result): Result {
  return runInNewContext("work()", { work }, { timeout: milliseconds });
}
