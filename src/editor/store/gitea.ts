import type { FilePath } from "../../base/paths.js";
import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, type Write, withinWiki } from "./store.js";

const MAX_TREE_PAGES = 30;

export class GiteaStore extends HostedStore {
  protected readonly logOptions = "stat=false&verification=false&files=false&limit";

  async head(): Promise<string> {
    return (await this.api.send<{ commit: { id: string } }>("GET", `branches${this.branchPath}`)).commit.id;
  }

  protected async treeItems(commit: string): Promise<TreeItem[]> {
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

  async changedPaths({ id }: Commit): Promise<FilePath[] | null> {
    const path = `git/commits/${id}?stat=false&verification=false`;
    const { files } = await this.api.send<{ files: { filename: string }[] | null }>("GET", path);
    if (!files?.length) return null;
    const paths = files.map(({ filename }) => filename);
    return withinWiki(paths, this.remote.prefix);
  }

  /** Gitea checks each file's id, but takes no parent commit. So the head is checked again just before. */
  protected async write({ parent, writes, author, message }: NewCommit): Promise<string | null> {
    const files = writes.map((write) => this.#operation(write));
    if ((await this.head()) !== parent) return null;
    const body = { branch: this.remote.branch, message, author, files };
    return (await this.api.send<{ commit: { sha: string } }>("POST", "contents", body)).commit.sha;
  }

  #operation(write: Write): object {
    const { prefix } = this.remote;
    const file = { path: prefix + write.path, sha: write.oldId };
    if (write.kind === "remove") return { ...file, operation: "delete" };
    if (write.kind === "move") return { ...file, operation: "rename", from_path: prefix + write.from };
    return { ...file, operation: write.oldId ? "update" : "create", content: toBase64(write.bytes) };
  }
}
