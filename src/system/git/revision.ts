import { CommandError, quote } from "../../base/diagnostic.js";
import { git, gitLine, type Repository, tryGit, tryGitLine } from "./run.js";

/** The id of the commit that a name such as `main~2` stands for. */
export function resolveCommit(repository: Repository, revision: string): string {
  const commit = tryGitLine(repository, ["rev-parse", "--verify", "-q", "--end-of-options", `${revision}^{commit}`]);
  if (commit !== undefined) return commit;
  // Throws the more helpful error if this is no repository at all.
  git(repository, ["rev-parse", "--git-dir"]);
  throw new CommandError(
    `git knows no revision ${quote(revision)}`,
    "name a branch, a tag or a commit, and fetch it first",
  );
}

/** A ref is looked up by its exact name: `rev-parse` would also take a tag that is called "refs/heads/main". */
export function commitAt(repository: Repository, refOrId: string): string | undefined {
  const args = refOrId.startsWith("refs/")
    ? ["show-ref", "--verify", "--hash", refOrId]
    : ["rev-parse", "--verify", "-q", `${refOrId}^{commit}`];
  return tryGitLine(repository, args);
}

/** The commit that was a branch's tip at a time, in seconds. Null if the branch began later. */
export function commitBefore(repository: Repository, tip: string, time: number): string | null {
  const args = ["rev-list", "-1", "--first-parent", `--min-age=${Math.max(0, Math.floor(time))}`, tip, "--"];
  return gitLine(repository, args) || null;
}

/** When a commit says it was made, in seconds. */
export function commitTime(repository: Repository, commit: string): number {
  return Number(git(repository, ["show", "-s", "--format=%ct", commit]));
}

/** As it is stored, whatever encoding the commit names. */
export function commitMessage(repository: Repository, commit: string): string {
  const stored = git(repository, ["cat-file", "commit", commit]).toString();
  return stored.replace(/^.*?\n\n/s, "");
}

/** A commit counts as its own ancestor. */
export function isAncestor(repository: Repository, older: string, newer: string): boolean {
  return tryGit(repository, ["merge-base", "--is-ancestor", older, newer]).ok;
}
