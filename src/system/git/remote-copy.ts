import { createHash } from "node:crypto";
import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MEBIBYTE } from "../../base/bytes.js";
import { memoize } from "../../base/collections.js";
import { CommandError } from "../../base/diagnostic.js";
import { type RemoteBranch, remoteKey } from "../../model/mount.js";
import { systemReason } from "../../model/source.js";
import { problemWithAddress, withoutCredentials } from "../../wiki/mounts/address.js";
import { CoalescedTask } from "../coalesced-task.js";
import {
  envForOtherRepository,
  type GitLimits,
  type GitResult,
  git,
  type Repository,
  reasonOf,
  tryGit,
  tryGitInBackground,
  tryGitLine,
} from "./run.js";

const TIP = "refs/heads/fetched";
/** A transfer may take long, but naming a branch's tip never does. So that comes first, and finds out a remote that hangs. */
const ASKING: GitLimits = { timeoutMs: 10_000, maxBytes: MEBIBYTE };
const TRANSFER: GitLimits = { timeoutMs: 120_000, maxBytes: MEBIBYTE };
const NO_ANSWER = "git gave no answer in time";

/** How long to wait for a fetch before the last copy is used, in milliseconds. The fetch goes on. */
export const PATIENCE = {
  /** Someone is waiting for a form, or for the site to come up. */
  brief: 2000,
  normal: ASKING.timeoutMs + 2000,
  /** There is nothing to use instead. */
  full: ASKING.timeoutMs + TRANSFER.timeoutMs,
} as const;

/** What this process is doing with each copy, by its folder. `isSilent` is whether the last wait for it was in vain. */
const activityIn = memoize((_folder: string): { fetches?: CoalescedTask<string | null>; isSilent: boolean } => ({
  isSilent: false,
}));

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

  /** The commit that was last fetched, if any was. */
  get tip(): string | null {
    return tryGitLine(this.repository, ["rev-parse", "--verify", "-q", TIP]) ?? null;
  }

  /** Whether the remote has failed to answer in time, and has not answered since. */
  get isSilent(): boolean {
    return activityIn(this.repository.folder).isSilent;
  }

  fetch(): FetchResult {
    const failure = this.#create() ?? this.#fetchOnce();
    // Two commands that fetch at once contend for the ref.
    const last = failure !== null && /lock/.test(failure) ? this.#fetchOnce() : failure;
    return { commit: this.tip, failure: last };
  }

  /** For a server, which must go on answering meanwhile. Aborting `signal` ends the wait. */
  async fetchInBackground(patienceMs: number, signal?: AbortSignal): Promise<FetchResult> {
    const activity = activityIn(this.repository.folder);
    activity.fetches ??= new CoalescedTask(async () => {
      const failure = this.#create() ?? (await this.#fetchOnceInBackground());
      activity.isSilent = failure === NO_ANSWER;
      return failure;
    });
    const failure = await within(patienceMs, activity.fetches.run(), signal);
    activity.isSilent = failure === NO_ANSWER;
    return { commit: this.tip, failure };
  }

  /** Moves the remote's branch to a commit, if it is still at `parent`. Returns null, or why it failed. */
  push(commit: string, parent: string, signal?: AbortSignal): Promise<string | null> {
    return within(PATIENCE.full, this.#push(commit, parent), signal);
  }

  async #push(commit: string, parent: string): Promise<string | null> {
    const listed = await tryGitInBackground(this.repository, this.#askArgs, ASKING);
    activityIn(this.repository.folder).isSilent = listed.timedOut === true;
    if (!listed.ok) return failureOf(listed);
    const ref =
      this.#ref === "HEAD" ? /^ref: (refs\/heads\/\S+)\tHEAD$/m.exec(listed.output.toString())?.[1] : this.#ref;
    if (ref === undefined) return "it has no default branch";
    // A plain push would also bring back commits that someone has just removed from the branch.
    const args = ["push", "-q", `--force-with-lease=${ref}:${parent}`, "--", this.remote.repo, `${commit}:${ref}`];
    return failureOf(await tryGitInBackground(this.repository, args, TRANSFER));
  }

  get #ref(): string {
    return this.remote.branch === null ? "HEAD" : `refs/heads/${this.remote.branch}`;
  }

  get #askArgs(): string[] {
    return ["ls-remote", "--symref", "--", this.remote.repo, this.#ref];
  }

  get #fetchArgs(): string[] {
    return ["fetch", "-q", "--no-tags", "--no-recurse-submodules", "--", this.remote.repo, `+${this.#ref}:${TIP}`];
  }

  /** The first fetch is not hurried, since ssh may have a question for the person. */
  #fetchOnce(): string | null {
    const listed = this.tip === null ? null : tryGit(this.repository, this.#askArgs, { limits: ASKING });
    if (listed && !this.#callsForFetch(listed)) return failureOf(listed);
    return failureOf(tryGit(this.repository, this.#fetchArgs, { limits: TRANSFER }));
  }

  async #fetchOnceInBackground(): Promise<string | null> {
    const listed = await tryGitInBackground(this.repository, this.#askArgs, ASKING);
    if (!this.#callsForFetch(listed)) return failureOf(listed);
    return failureOf(await tryGitInBackground(this.repository, this.#fetchArgs, TRANSFER));
  }

  #callsForFetch({ ok, output }: GitResult): boolean {
    return ok && !output.toString().split("\n").includes(`${this.tip}\t${this.#ref}`);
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
}

/** Fetches them side by side, and gives the results by `remoteKey`. `patienceFor` is as for `fetchInBackground`. */
export async function fetchAll(
  remotes: readonly RemoteBranch[],
  patienceFor: (copy: RemoteCopy) => number,
  signal?: AbortSignal,
): Promise<Map<string, FetchResult>> {
  const fetch = async (copy: RemoteCopy) =>
    [remoteKey(copy.remote), await copy.fetchInBackground(patienceFor(copy), signal)] as const;
  return new Map(await Promise.all(remotes.map((remote) => fetch(new RemoteCopy(remote)))));
}

/** The failure that `work` ends with, or `NO_ANSWER` if it takes too long. The wait keeps the process alive. */
async function within(
  milliseconds: number,
  work: Promise<string | null>,
  signal?: AbortSignal,
): Promise<string | null> {
  const over = new AbortController();
  const end = (): void => over.abort();
  if (signal?.aborted) end();
  signal?.addEventListener("abort", end);
  try {
    return await Promise.race([work, sleep(milliseconds, NO_ANSWER, over).catch(() => NO_ANSWER)]);
  } finally {
    signal?.removeEventListener("abort", end);
    end();
  }
}

/** One line on why git failed, with no credentials in it. Null if it did not fail. */
function failureOf({ ok, errorText, timedOut }: GitResult): string | null {
  if (ok) return null;
  return timedOut ? NO_ANSWER : reasonOf(withoutCredentials(errorText));
}
