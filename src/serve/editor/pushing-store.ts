import { type NewCommit, StoreFailure } from "../../editor/store/store.js";
import type { RemoteCopy } from "../../system/git/remote-copy.js";
import { isAncestor } from "../../system/git/revision.js";
import { GitStore } from "./git-store.js";

/** A remote branch. A commit counts only once the remote has it, so no edit ever lives on this machine alone. */
export class PushingStore extends GitStore {
  constructor(
    private readonly copy: RemoteCopy,
    prefix: () => string,
    private readonly mayPush = true,
  ) {
    super(() => ({ top: copy.repository, prefix: prefix() }));
  }

  /** While the remote is down, the last copy will do for reading. */
  async head(): Promise<string> {
    const { commit, failure } = await this.copy.fetchInBackground();
    if (commit === null) throw new StoreFailure("store_down", `${this.copy.remote.repo} cannot be fetched: ${failure}`);
    return commit;
  }

  async commit(wanted: NewCommit): Promise<string | null> {
    if (!this.mayPush)
      throw new StoreFailure("store_refused", "`dev` does not push to a mount; edit your checkout of it");
    const id = this.write(wanted);
    const failure = await this.copy.push(id, wanted.parent);
    if (failure === null) return id;
    const head = await this.head();
    // The remote may have taken it, and only its answer been lost.
    if (isAncestor(this.copy.repository, id, head)) return id;
    if (head !== wanted.parent) return null;
    throw new StoreFailure("store_down", `${this.copy.remote.repo} did not take the push: ${failure}`);
  }
}
