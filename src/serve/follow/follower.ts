import { CommandError, WikiError } from "../../base/diagnostic.js";
import { type RemoteBranch, remoteKey } from "../../model/mount.js";
import { treeSource } from "../../model/tree.js";
import { type BuildOptions, type BuildResult, build } from "../../publish/build.js";
import { type BuildInput, withMounts } from "../../publish/input.js";
import { readHistory } from "../../system/git/history.js";
import { type FetchResult, fetchAll, PATIENCE, RemoteCopy } from "../../system/git/remote-copy.js";
import { WikiRepository } from "../../system/git/wiki-repository.js";
import { BROKEN_MOUNT } from "../../system/mounting.js";
import { mountsIn } from "../../wiki/mounts/mount-tree.js";

export type FollowOptions = Pick<BuildOptions, "output" | "state"> & {
  readonly remote: RemoteBranch;
  /** The wiki's folder in the repository. */
  readonly folder: string | undefined;
};

/** `built` is null if nothing was published. `faults` are the reasons why the site may be behind the remote. */
export type FollowResult = {
  readonly built: BuildResult | null;
  readonly commit: string | null;
  readonly faults: readonly unknown[];
};

type OpenedTip = {
  readonly commit: string;
  readonly prefix: string;
  readonly input: BuildInput;
  readonly mounts: readonly RemoteBranch[];
};

/** Builds the tip of a remote branch, straight from git's objects. */
export class Follower {
  readonly copy: RemoteCopy;
  readonly #caches = {};
  /** The commits that were last built, or that have errors. Other faults, such as a full disk, are tried again. */
  #lastAttempt: { readonly commits: string; readonly error: WikiError | null } | undefined;
  #tip: OpenedTip | undefined;
  /** Those that the last build left out. */
  #brokenMounts: readonly CommandError[] = [];

  constructor(private readonly options: FollowOptions) {
    this.copy = new RemoteCopy(options.remote);
  }

  /** Where the wiki lies in the repository: "" or like "content/". */
  get prefix(): string {
    return this.#tip?.prefix ?? "";
  }

  /** Calls must not overlap. If a repository cannot be fetched within `patienceMs`, its last copy is used. */
  async catchUp(patienceMs: number, signal?: AbortSignal): Promise<FollowResult> {
    const { commit, failure } = await this.copy.fetchInBackground(patienceMs, signal);
    const faults: unknown[] = failure === null ? [] : [fetchError(this.options.remote, failure)];
    if (commit === null) return { built: null, commit, faults };
    try {
      const { input, mounts } = this.#open(commit);
      // A mount that is known to hang must not hold up each push to the rest.
      const patienceFor = ({ isSilent }: RemoteCopy): number => (isSilent ? PATIENCE.brief : patienceMs);
      const fetches = await fetchAll(mounts, patienceFor, signal);
      for (const mount of mounts) {
        const fetched = fetches.get(remoteKey(mount));
        if (fetched?.commit && fetched.failure !== null) faults.push(fetchError(mount, fetched.failure));
      }
      const built = await this.#build(commit, input, fetches);
      const leftOut = built?.warnings.filter(({ code }) => code === BROKEN_MOUNT);
      if (leftOut) this.#brokenMounts = leftOut.map(({ cause, fix }) => new CommandError(cause, fix));
      return { built, commit, faults: [...faults, ...this.#brokenMounts] };
    } catch (error) {
      return { built: null, commit, faults: [...faults, error] };
    }
  }

  #open(commit: string): OpenedTip {
    if (this.#tip?.commit === commit) return this.#tip;
    const { repository } = this.copy;
    const wiki = WikiRepository.within(repository, this.options.folder, commit);
    const source = treeSource(wiki.filesAt(commit));
    const input: BuildInput = {
      source,
      history: () => readHistory(repository, commit, wiki.prefix),
      revision: () => ({ commit, uncommitted: false }),
    };
    this.#tip = { commit, prefix: wiki.prefix, input, mounts: mountsIn(source) };
    return this.#tip;
  }

  async #build(commit: string, input: BuildInput, fetches: Map<string, FetchResult>): Promise<BuildResult | null> {
    const commits = [commit, ...Array.from(fetches.values(), (fetched) => fetched.commit)].join();
    if (this.#lastAttempt?.commits === commits) {
      if (this.#lastAttempt.error) throw this.#lastAttempt.error;
      return null;
    }
    const { output, state } = this.options;
    try {
      const from = withMounts(input, { need: "copy", fetches });
      const built = await build({ input: this.copy.repository.folder, output, state, from, caches: this.#caches });
      this.#lastAttempt = { commits, error: null };
      return built;
    } catch (error) {
      if (error instanceof WikiError) this.#lastAttempt = { commits, error };
      throw error;
    }
  }
}

function fetchError({ repo }: RemoteBranch, failure: string): CommandError {
  return new CommandError(
    `${repo} cannot be fetched (${failure})`,
    "try `git ls-remote` on it, as the server's account",
  );
}
