import type { FilePath } from "../../base/paths.js";
import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, withinWiki } from "./store.js";

/** GitHub cuts the list of a commit's files off at this length. */
const MAX_FILES_LISTED = 300;

type GitObject = { sha: string };

export class GithubStore extends HostedStore {
  protected readonly logOptions = "per_page";

  async head(): Promise<string> {
    return (await this.api.send<{ object: GitObject }>("GET", `git/ref/heads${this.branchPath}`)).object.sha;
  }

  protected async treeItems(commit: string): Promise<TreeItem[]> {
    const { tree, truncated } = await this.api.send<TreeReply>("GET", `git/trees/${commit}?recursive=1`);
    if (truncated) throw new StoreFailure("store_too_large", "GitHub lists only part of the repository's files");
    return tree ?? [];
  }

  async changedPaths({ id }: Commit): Promise<FilePath[] | null> {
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
    const set = (path: FilePath, sha: string | null) =>
      tree.push({ path: remote.prefix + path, mode: "100644", type: "blob", sha });
    for (const write of writes) {
      if (write.kind === "put") {
        const blob = { content: toBase64(write.bytes), encoding: "base64" };
        set(write.path, (await api.send<GitObject>("POST", "git/blobs", blob)).sha);
      } else if (write.kind === "move") {
        set(write.from, null);
        set(write.path, write.oldId);
      } else set(write.path, write.kind === "restore" ? write.id : null);
    }
    const base = await api.send<{ tree: GitObject }>("GET", `git/commits/${parent}`);
    const newTree = await api.send<GitObject>("POST", "git/trees", { base_tree: base.tree.sha, tree });
    const { sha } = await api.send<GitObject>("POST", "git/commits", {
      message,
      tree: newTree.sha,
      parents: [parent],
      author,
    });
    await api.send("PATCH", `git/refs/heads${this.branchPath}`, { sha, force: false });
    return sha;
  }
}
