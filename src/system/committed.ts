// An output or state folder often lies inside the wiki's checkout. A pull writes there despite any .gitignore, so a
// commit could bring its own signing key, manifest or assets.
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { type GitResult, tryGit } from "./git/run.js";

/** A lock that is older was left behind, or is a commit's that waits for its message. */
const LONGEST_CHECKOUT_MS = 60_000;

/** Refuses a folder of which git tracks any part, as a file, a symlink or a submodule, in any letter case. */
export function refuseIfCommitted(folder: string): void {
  const listed = gitAbove(folder, ["ls-files", "-z", "--", `:(literal,icase)${basename(resolve(folder))}`]);
  if (!listed?.ok || listed.output.length === 0) return;
  throw new CommandError(
    `git tracks files in ${folder}, so whoever committed them could choose the signing key or what is served`,
    "find that commit with `git log`, remove its files with `git rm -r`, and commit",
  );
}

/** Git writes a checkout's files before it lists them, and holds this lock from the one to the other. */
export function isBeingCheckedOut(folder: string): boolean {
  const lock = gitAbove(folder, ["rev-parse", "--git-path", "index.lock"]);
  const path = lock?.ok && resolve(folder, "..", lock.output.toString().trim());
  const stats = path ? statSync(path, { throwIfNoEntry: false }) : undefined;
  return stats !== undefined && Date.now() - stats.mtimeMs < LONGEST_CHECKOUT_MS;
}

/** Null outside a checkout. */
function gitAbove(folder: string, args: readonly string[]): GitResult | null {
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
