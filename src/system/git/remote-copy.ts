import { execFile, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { CommandError } from "../../base/diagnostic.js";
import { type RemoteBranch, remoteKey } from "../../model/mount.js";
import { systemReason } from "../../model/source.js";
import { problemWithAddress, withoutCredentials } from "../../wiki/mounts/address.js";
import { GIT_OPTIONS, git, type Repository, tryGit } from "./run.js";

const TIP = "refs/heads/fetched";
const PATIENCE_MS = 120_000;
/** What git sets for a hook. They would send our objects into the repository that is being pushed to. */
const OF_ANOTHER_REPOSITORY =
  /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|NAMESPACE|PREFIX|QUARANTINE_PATH|SHALLOW_FILE|\w*OBJECT_DIRECTOR\w+)$/;

const turns = new Map<string, Promise<unknown>>();

/** How the last fetch went. `commit` is from an earlier one if there is a `failure`, and null if there never was one. */
export type Fetched = { readonly commit: string | null; readonly failure: string | null };

/** A bare copy of one remote branch. It lies in the account's cache, so that no clone of the wiki holds it. */
export class RemoteCopy {
  readonly repository: Repository;

  constructor(readonly remote: RemoteBranch) {
    const problem = problemWithAddress(remote.repo);
    if (problem) throw new CommandError(problem.cause, problem.fix);
    const name = createHash("sha256").update(remoteKey(remote)).digest("hex").slice(0, 32);
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "gatefold", `${name}.git`);
    const inherited = Object.entries(process.env).filter(([key]) => !OF_ANOTHER_REPOSITORY.test(key));
    const own = { GIT_DIR: folder, GIT_TERMINAL_PROMPT: "0", GIT_ALLOW_PROTOCOL: "file:http:https:ssh" };
    this.repository = { folder, env: { ...Object.fromEntries(inherited), ...own } };
  }

  fetch(): Fetched {
    const failure = this.#create() ?? this.#fetchOnce();
    // Two commands that fetch at once contend for the ref.
    return this.#outcome(failure !== null && /lock/.test(failure) ? this.#fetchOnce() : failure);
  }

  /** For a server, which must go on answering meanwhile. */
  async fetchInBackground(): Promise<Fetched> {
    return this.#outcome(this.#create() ?? (await this.#run(this.#fetching)).failure);
  }

  /** Moves the remote's branch to a commit, if it is still at `parent`. Gives the reason if it does not. */
  async push(commit: string, parent: string): Promise<string | null> {
    const { repo, branch } = this.remote;
    const listed = branch === null ? await this.#run(["ls-remote", "--symref", "--", repo, "HEAD"]) : null;
    const ref = listed ? /^ref: (refs\/heads\/\S+)\tHEAD$/m.exec(listed.output)?.[1] : `refs/heads/${branch}`;
    if (ref === undefined) return listed?.failure ?? "it has no default branch";
    // A plain push would also bring back commits that someone has just removed from the branch.
    return (await this.#run(["push", "-q", `--force-with-lease=${ref}:${parent}`, "--", repo, `${commit}:${ref}`]))
      .failure;
  }

  get #fetching(): string[] {
    const { repo, branch } = this.remote;
    const ref = branch === null ? "HEAD" : `refs/heads/${branch}`;
    return ["fetch", "-q", "--no-tags", "--no-recurse-submodules", "--", repo, `+${ref}:${TIP}`];
  }

  get #options() {
    return { cwd: this.repository.folder, env: this.repository.env, timeout: PATIENCE_MS, encoding: "utf8" } as const;
  }

  #fetchOnce(): string | null {
    const { status, stderr, error } = spawnSync("git", [...GIT_OPTIONS, ...this.#fetching], this.#options);
    return status === 0 ? null : reasonIn(error ? systemReason(error) : stderr);
  }

  /** In turn with whatever else this process does to the same copy. */
  #run(args: readonly string[]): Promise<{ output: string; failure: string | null }> {
    const { folder } = this.repository;
    const run = (): Promise<{ output: string; failure: string | null }> =>
      new Promise((resolve) => {
        execFile("git", [...GIT_OPTIONS, ...args], this.#options, (error, output, stderr) =>
          resolve({ output, failure: error && reasonIn(stderr) }),
        );
      });
    const turn = (turns.get(folder) ?? Promise.resolve()).then(run);
    turns.set(folder, turn);
    return turn;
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

  #outcome(failure: string | null): Fetched {
    const { ok, output } = tryGit(this.repository, ["rev-parse", "--verify", "-q", TIP]);
    return { commit: ok ? output.toString().trim() : null, failure };
  }
}

function reasonIn(complaint: string): string {
  const [first = "git gave no answer in time"] = complaint
    .split(/\r?\n/)
    .filter((line) => !/^(warning|hint|To |\s*$)/i.test(line));
  return withoutCredentials(first.replace(/^(fatal|error|remote): */i, "").trim()).slice(0, 300);
}
