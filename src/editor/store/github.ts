import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, withinWiki } from "./store.js";

/** GitHub lists no more of a commit's files at once. */
const MAX_FILES_LISTED = 300;

type Made = { sha: string };

export class GithubStore extends HostedStore {
  protected readonly logOptions = "per_page";

  async head(): Promise<string> {
    return (await this.api.send<{ object: Made }>("GET", `git/ref/heads${this.branchPath}`)).object.sha;
  }

  protected async items(commit: string): Promise<TreeItem[]> {
    const { tree, truncated } = await this.api.send<TreeReply>("GET", `git/trees/${commit}?recursive=1`);
    if (truncated) throw new StoreFailure("store_too_large", "GitHub lists only part of the repository's files");
    return tree ?? [];
  }

  async touched({ id }: Commit): Promise<string[] | null> {
    const { files } = await this.api.send<{ files: { filename: string; previous_filename?: string }[] }>(
      "GET",
      `commits/${id}`,
    );
    const paths = files.flatMap((file) => [file.filename, file.previous_filename ?? []].flat());
    return files.length < MAX_FILES_LISTED ? withinWiki(paths, this.remote.prefix) : null;
  }

  protected async write({ parent, writes, author, message }: NewCommit): Promise<string> {
    const { api, remote } = this;
    const tree: object[] = [];
    const set = (path: string, sha: string | null) =>
      tree.push({ path: remote.prefix + path, mode: "100644", type: "blob", sha });
    for (const write of writes) {
      if (write.kind === "move") set(write.from, null);
      if (write.kind !== "put") set(write.path, write.kind === "move" ? write.was : null);
      else
        set(
          write.path,
          (await api.send<Made>("POST", "git/blobs", { content: toBase64(write.bytes), encoding: "base64" })).sha,
        );
    }
    const base = await api.send<{ tree: Made }>("GET", `git/commits/${parent}`);
    const made = await api.send<Made>("POST", "git/trees", { base_tree: base.tree.sha, tree });
    const { sha } = await api.send<Made>("POST", "git/commits", { message, tree: made.sha, parents: [parent], author });
    await api.send("PATCH", `git/refs/heads${this.branchPath}`, { sha, force: false });
    return sha;
  }
}
