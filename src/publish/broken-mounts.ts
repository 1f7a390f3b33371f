// An error in a mount must not hold up the rest of the wiki, or nobody could be dismissed until it was mended.

import { type Diagnostic, quote, WikiError } from "../base/diagnostic.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { BuildInput } from "./input.js";

export const BROKEN_MOUNT = "broken-mount";

/**
 * Runs `attempt`, and if the wiki has errors, again without the mounts that they come from. Those are then served to
 * nobody, and their errors become warnings. Rejects with the first errors if leaving mounts out does not help.
 */
export async function withoutBrokenMounts<Result>(
  input: BuildInput,
  attempt: (input: BuildInput) => Promise<Result>,
): Promise<Result> {
  try {
    return await attempt(input);
  } catch (error) {
    if (!(error instanceof WikiError) || !input.mounts) throw error;
    const errors = error.diagnostics.filter(({ severity }) => severity === "error");
    for (const broken of suspects(input.mounts.fetched, errors)) {
      try {
        return await attempt(input.mounts.without(broken, warningsOf(broken, errors)));
      } catch (again) {
        if (!(again instanceof WikiError)) throw again;
      }
    }
    throw error;
  }
}

/** Sets of mounts to leave out, the fewest first. An outer file can have an error that a mount causes, as an assertion does. */
function suspects(mounts: readonly Mount[], errors: readonly Diagnostic[]): (readonly Mount[])[] {
  const faulty = mounts.filter((mount) => errors.some(({ file }) => mountOf([mount], file)));
  const others = mounts.filter((mount) => !faulty.includes(mount));
  const sets = [faulty, ...others.map((mount) => [...faulty, mount]), ...(others.length > 1 ? [mounts] : [])];
  return sets.filter(({ length }) => length > 0);
}

function warningsOf(broken: readonly Mount[], errors: readonly Diagnostic[]): Diagnostic[] {
  const leftOut = broken.map(({ folder, at }) => ({
    ...at,
    code: BROKEN_MOUNT,
    cause: `the mount ${quote(folder)} does not build, so it is served to nobody`,
    fix: "mend what `gatefold check` reports, and build again",
  }));
  return [...errors, ...leftOut].map((diagnostic) => ({ ...diagnostic, severity: "warning" }));
}
