import { type NewCommit, StoreFailure } from "../../editor/store/store.js";
import { PATIENCE, type RemoteCopy } from "../../system/git/remote-copy.js";
import { isAncestor } from "../../system/git/revision.js";
import { GitStore } from "./git-store.js";

/** Aborting `signal` ends every wait for the remote. */
type PushingOptions = { readonly isReadOnly?: boolean; readonly signal?: AbortSignal };

/** A remote branch. A commit counts only once the remote has it, so no edit ever lives on this machine alone. */
export class PushingStore extends GitStore {
  constructor(
    private readonly copy: RemoteCopy,
    prefix: () => string,
    private readonly options: PushingOptions = {},
  ) {
    super(() => ({ top: copy.repository, prefix: prefix() }));
  }

  /** While the remote is down, the last copy will do for reading. */
  head(): Promise<string> {
    return this.#fetch(this.copy.tip === null ? PATIENCE.normal : PATIENCE.brief);
  }

  async commit(wanted: NewCommit): Promise<string | null> {
    if (this.options.isReadOnly)
      throw new StoreFailure("store_read_only", "`dev` does not push to a mount; edit your checkout of it");
    const id = this.write(wanted);
    const failure = await this.copy.push(id, wanted.parent, this.options.signal);
    if (failure === null) return id;
    const head = await this.#fetch(PATIENCE.normal);
    // The remote may have taken it, and only its answer been lost.
    if (isAncestor(this.copy.repository, id, head)) return id;
    if (head !== wanted.parent) return null;
    const key = /rejected|declined|denied/i.test(failure) ? "store_refused" : "store_down";
    throw new StoreFailure(key, `${this.copy.remote.repo} did not take the push: ${failure}`);
  }

  async #fetch(patienceMs: number): Promise<string> {
    const { commit, failure } = await this.copy.fetchInBackground(
      this.copy.isSilent ? 0 : patienceMs,
      this.options.signal,
    );
    if (commit === null) throw new StoreFailure("store_down", `${this.copy.remote.repo} cannot be fetched: ${failure}`);
    return commit;
  }
}
