import { createHash } from "node:crypto";
import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { MEBIBYTE } from "../../base/bytes.js";
import { CommandError } from "../../base/diagnostic.js";
import { type RemoteBranch, remoteKey } from "../../model/mount.js";
import { systemReason } from "../../model/source.js";
import { problemWithAddress, withoutCredentials } from "../../wiki/mounts/address.js";
import {
  envForOtherRepository,
  type GitLimits,
  type GitResult,
  git,
  type Repository,
  tryGit,
  tryGitAsync,
  tryGitLine,
} from "./run.js";

const TIP = "refs/heads/fetched";
const NETWORK_LIMITS: GitLimits = { timeoutMs: 120_000, maxBytes: MEBIBYTE };

/** The last command that was started on each copy, by its folder. */
const lastCommands = new Map<string, Promise<unknown>>();

/** How the last fetch went. `commit` is from an earlier one if there is a `failure`, and null if there never was one. */
export type FetchResult = { readonly commit: string | null; readonly failure: string | null };

/** A bare copy of one remote branch. It lies in the account's cache, so that no clone of the wiki holds it. */
export class RemoteCopy {
  readonly repository: Repository;

  constructor(readonly remote: RemoteBranch) {
    const problem = problemWithAddress(remote.repo);
    if (problem) throw new CommandError(problem.cause, problem.fix);
    const name = createHash("sha256").update(remoteKey(remote)).digest("hex").slice(0, 32);
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "gatefold", `${name}.git`);
    const own = { GIT_DIR: folder, GIT_TERMINAL_PROMPT: "0", GIT_ALLOW_PROTOCOL: "file:http:https:ssh" };
    this.repository = { folder, env: { ...envForOtherRepository(), ...own } };
  }

  fetch(): FetchResult {
    const failure = this.#create() ?? this.#fetchOnce();
    // Two commands that fetch at once contend for the ref.
    return this.#outcome(failure !== null && /lock/.test(failure) ? this.#fetchOnce() : failure);
  }

  /** For a server, which must go on answering meanwhile. */
  async fetchInBackground(): Promise<FetchResult> {
    return this.#outcome(this.#create() ?? failureOf(await this.#run(this.#fetchArgs)));
  }

  /** Moves the remote's branch to a commit, if it is still at `parent`. Returns null, or why it failed. */
  async push(commit: string, parent: string): Promise<string | null> {
    const { repo, branch } = this.remote;
    const listed = branch === null ? await this.#run(["ls-remote", "--symref", "--", repo, "HEAD"]) : null;
    const ref = listed
      ? /^ref: (refs\/heads\/\S+)\tHEAD$/m.exec(listed.output.toString())?.[1]
      : `refs/heads/${branch}`;
    if (ref === undefined) return (listed && failureOf(listed)) ?? "it has no default branch";
    // A plain push would also bring back commits that someone has just removed from the branch.
    return failureOf(
      await this.#run(["push", "-q", `--force-with-lease=${ref}:${parent}`, "--", repo, `${commit}:${ref}`]),
    );
  }

  get #fetchArgs(): string[] {
    const { repo, branch } = this.remote;
    const ref = branch === null ? "HEAD" : `refs/heads/${branch}`;
    return ["fetch", "-q", "--no-tags", "--no-recurse-submodules", "--", repo, `+${ref}:${TIP}`];
  }

  #fetchOnce(): string | null {
    return failureOf(tryGit(this.repository, this.#fetchArgs, { limits: NETWORK_LIMITS }));
  }

  /** Waits for this process's other commands on the same copy. */
  #run(args: readonly string[]): Promise<GitResult> {
    const { folder } = this.repository;
    const previous = lastCommands.get(folder) ?? Promise.resolve();
    const result = previous.then(() => tryGitAsync(this.repository, args, NETWORK_LIMITS));
    lastCommands.set(folder, result);
    return result;
  }

  #create(): string | null {
    if (existsSync(join(this.repository.folder, "objects"))) return null;
    try {
      mkdirSync(this.repository.folder, { recursive: true, mode: 0o700 });
      git(this.repository, ["init", "-q", "--bare", "--template=", "--initial-branch=fetched"]);
      return null;
    } catch (error) {
      return `no copy can be kept in ${this.repository.folder}: ${systemReason(error).split("\n")[0]}`;
    }
  }

  #outcome(failure: string | null): FetchResult {
    return { commit: tryGitLine(this.repository, ["rev-parse", "--verify", "-q", TIP]) ?? null, failure };
  }
}

/** One line on why git failed, with no credentials in it. Null if it did not fail. */
function failureOf({ ok, errorText }: GitResult): string | null {
  if (ok) return null;
  const [first = "git gave no answer in time"] = errorText
    .split(/\r?\n/)
    .filter((line) => !/^(warning|hint|To |\s*$)/i.test(line));
  return withoutCredentials(first.replace(/^(fatal|error|remote): */i, "").trim()).slice(0, 300);
}
