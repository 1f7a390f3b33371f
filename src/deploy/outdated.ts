import type { Revision } from "../format/auth-manifest.js";
import { reasonOf, tryGit, tryGitLine } from "../system/git/run.js";

const LIMITS = { timeoutMs: 20_000, maxBytes: 1024 * 1024 };

/** `isCertain` is false if the remote could not be asked. */
type Outdated = { readonly isCertain: boolean; readonly cause: string };

/**
 * A deploy replaces all rules, so one from a clone that lacks a later commit gives back what that took away, and the
 * clone's own record of its last deploy cannot show it. A detached checkout, as in CI, is a choice of commit.
 * `published` is the branch that a workflow deploys.
 */
export function whyOutdated(folder: string, published?: string): Outdated | undefined {
  const repository = { folder, env: { ...process.env, GIT_TERMINAL_PROMPT: "0" } };
  const ask = (...args: string[]) => tryGitLine(repository, args);
  const branch = currentBranch(folder);
  if (branch === undefined) return undefined;
  const remote = remoteOf(folder, [published ?? branch, branch]);
  if (ask("remote", "get-url", "--", remote) === undefined) return undefined;

  const upstream = published
    ? `refs/heads/${published}`
    : (ask("config", `branch.${branch}.merge`) ?? `refs/heads/${branch}`);
  const listing = tryGit(repository, ["ls-remote", "--", remote, upstream, "HEAD"], { limits: LIMITS });
  if (!listing.ok) {
    const cause = `${remote} may have later rules than this clone, and cannot be asked: ${reasonOf(listing.errorText)}`;
    return { isCertain: false, cause };
  }
  const lines = listing.output.toString().split("\n");
  const tipOf = (ref: string) => lines.find((line) => line.endsWith(`\t${ref}`))?.split("\t")[0];
  const tip = tipOf(upstream) ?? tipOf("HEAD");
  if (tip === undefined || tryGit(repository, ["merge-base", "--is-ancestor", tip, "HEAD"]).ok) return undefined;
  const cause = `${remote} has commits that this clone lacks, so a deploy from here can give back access that they took away`;
  return { isCertain: true, cause };
}

/** Whether a build has changes that the repository lacks, and that a deploy from there or from another clone will undo. */
export function isUnpushed(folder: string, revision: Revision | null, published?: string): boolean {
  const ask = (...args: string[]) => tryGitLine({ folder }, args);
  const branch = currentBranch(folder);
  if (!revision || branch === undefined || !ask("remote")) return false;
  const pushed = published ? `refs/remotes/${remoteOf(folder, [published, branch])}/${published}` : "--remotes";
  return revision.uncommitted || Boolean(ask("rev-list", "-1", "--ignore-missing", "HEAD", "--not", pushed));
}

function currentBranch(folder: string): string | undefined {
  return tryGitLine({ folder }, ["symbolic-ref", "-q", "--short", "HEAD"]);
}

/** That of the first branch which has one. */
function remoteOf(folder: string, branches: readonly string[]): string {
  return (
    branches.map((branch) => tryGitLine({ folder }, ["config", `branch.${branch}.remote`])).find(Boolean) ?? "origin"
  );
}
