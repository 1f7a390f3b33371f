// An output or state folder often lies inside the wiki's checkout. A pull writes there despite any .gitignore, so a
// commit could bring its own signing key, manifest or assets.
import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { checkoutAround } from "./git/checkout.js";
import { reasonOf, tryGit, tryGitLine } from "./git/run.js";

/** An older `index.lock` is stale, or belongs to a commit that waits for its message. */
const MAX_CHECKOUT_MS = 60_000;

/**
 * Refuses a folder of which git tracks any part, as a file, a symlink or a submodule, in any letter case. It also
 * refuses one in a checkout that git will not read, since the checkout's owner can still pull.
 */
export function refuseIfCommitted(folder: string): void {
  const checkout = checkoutAround(dirname(resolve(folder)));
  if (checkout?.failure?.isRefusal) throw cannotTell(folder, checkout.failure.reason, checkout.failure.fix);
  if (!checkout || checkout.failure) return;
  const listed = tryGit(checkout, ["ls-files", "-z", "--", `:(literal,icase)${basename(resolve(folder))}`]);
  if (!listed.ok) throw cannotTell(folder, reasonOf(listed.errorText), "mend what `git status` reports");
  if (listed.output.length === 0) return;
  throw new CommandError(
    `git tracks files in ${folder}, so whoever committed them could choose the signing key or what is served`,
    "find that commit with `git log`, remove its files with `git rm -r`, and commit",
  );
}

function cannotTell(folder: string, reason: string, fix: string): CommandError {
  return new CommandError(
    `git will not say whether a commit has put files in ${folder} (${reason})`,
    `${fix}; or keep --output and --state outside the checkout`,
  );
}

/** During a checkout, git writes files before its index lists them, so `refuseIfCommitted` would miss them. */
export function isBeingCheckedOut(folder: string): boolean {
  const checkout = checkoutAround(dirname(resolve(folder)));
  const lock = checkout && tryGitLine(checkout, ["rev-parse", "--git-path", "index.lock"]);
  const stats = lock ? statSync(resolve(folder, "..", lock), { throwIfNoEntry: false }) : undefined;
  return stats !== undefined && Date.now() - stats.mtimeMs < MAX_CHECKOUT_MS;
}
