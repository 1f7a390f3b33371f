import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, type Write, withinWiki } from "./store.js";

const MAX_TREE_PAGES = 30;

export class GiteaStore extends HostedStore {
  protected readonly logOptions = "stat=false&verification=false&files=false&limit";

  async head(): Promise<string> {
    return (await this.api.send<{ commit: { id: string } }>("GET", `branches${this.branchPath}`)).commit.id;
  }

  protected async items(commit: string): Promise<TreeItem[]> {
    const items: TreeItem[] = [];
    for (let page = 1; page <= MAX_TREE_PAGES; page++) {
      const path = `git/trees/${commit}?recursive=true&page=${page}`;
      const { tree, total_count: total } = await this.api.send<TreeReply & { total_count: number }>("GET", path);
      for (const item of tree ?? []) items.push(item);
      if (items.length >= total) return items;
    }
    throw new StoreFailure(
      "store_too_large",
      `Gitea needs over ${MAX_TREE_PAGES} calls to list the repository's files`,
    );
  }

  async touched({ id }: Commit): Promise<string[] | null> {
    const path = `git/commits/${id}?stat=false&verification=false`;
    const { files } = await this.api.send<{ files: { filename: string }[] | null }>("GET", path);
    return files?.length
      ? withinWiki(
          files.map(({ filename }) => filename),
          this.remote.prefix,
        )
      : null;
  }

  /** Gitea checks each file's id, but cannot be told the parent. So the branch is looked at once more, just before. */
  protected async write({ parent, writes, author, message }: NewCommit): Promise<string | null> {
    const files = writes.map((write) => this.#operation(write));
    if ((await this.head()) !== parent) return null;
    const body = { branch: this.remote.branch, message, author, files };
    return (await this.api.send<{ commit: { sha: string } }>("POST", "contents", body)).commit.sha;
  }

  #operation(write: Write): object {
    const { prefix } = this.remote;
    const file = { path: prefix + write.path, sha: write.was };
    if (write.kind === "remove") return { ...file, operation: "delete" };
    if (write.kind === "move") return { ...file, operation: "rename", from_path: prefix + write.from };
    return { ...file, operation: write.was ? "update" : "create", content: toBase64(write.bytes) };
  }
}
