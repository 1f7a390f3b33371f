// Something that the settings name may be unusable, such as a provider with no secret. To refuse the deploy for that would
// also hold back every push that takes access away, so CI goes on without it.

import type { CommandError } from "../base/diagnostic.js";
import type { DeployOptions } from "./target.js";

/** Throws the error; or, with `keepGoing`, warns of it. The workflows look for the warning's code. */
export function refuseOrLeaveOut(
  error: CommandError,
  consequence: string,
  { keepGoing, log }: Pick<DeployOptions, "keepGoing" | "log">,
): void {
  if (!keepGoing) throw error;
  log(`warning: ${error.reason}, so ${consequence} [left-out]`);
  log(`  fix: ${error.fix}`);
}
