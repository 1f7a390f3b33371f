// An output or state folder often lies inside the wiki's checkout. A pull writes there despite any .gitignore, so a
// commit could bring its own signing key, manifest or assets.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { type GitResult, tryGit } from "./git/run.js";

/** An older `index.lock` is stale, or belongs to a commit that waits for its message. */
const MAX_CHECKOUT_MS = 60_000;

/** Refuses a folder of which git tracks any part, as a file, a symlink or a submodule, in any letter case. */
export function refuseIfCommitted(folder: string): void {
  const listed = gitInParent(folder, ["ls-files", "-z", "--", `:(literal,icase)${basename(resolve(folder))}`]);
  if (!listed?.ok || listed.output.length === 0) return;
  throw new CommandError(
    `git tracks files in ${folder}, so whoever committed them could choose the signing key or what is served`,
    "find that commit with `git log`, remove its files with `git rm -r`, and commit",
  );
}

/** During a checkout, git writes files before its index lists them, so `refuseIfCommitted` would miss them. */
export function isBeingCheckedOut(folder: string): boolean {
  const lock = gitInParent(folder, ["rev-parse", "--git-path", "index.lock"]);
  const path = lock?.ok && resolve(folder, "..", lock.output.toString().trim());
  const stats = path ? statSync(path, { throwIfNoEntry: false }) : undefined;
  return stats !== undefined && Date.now() - stats.mtimeMs < MAX_CHECKOUT_MS;
}

/** Runs git in the folder's parent. Null if that is in no checkout. */
function gitInParent(folder: string, args: readonly string[]): GitResult | null {
  const parent = dirname(resolve(folder));
  if (!existsSync(parent) || !isInCheckout(realpathSync(parent))) return null;
  // In a hook, these name the hook's repository, which need not be the one around the folder.
  const env = Object.entries(process.env).filter(
    ([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE|\w+_PATHSPECS)$/.test(name),
  );
  return tryGit({ folder: parent, env: Object.fromEntries(env) }, args);
}

function isInCheckout(folder: string): boolean {
  return existsSync(join(folder, ".git")) || (dirname(folder) !== folder && isInCheckout(dirname(folder)));
}
