import { required } from "../../base/invariant.js";
import type { FilePath } from "../../base/paths.js";
import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, type Write, withinWiki } from "./store.js";

const MAX_TREE_PAGES = 30;

export class GiteaStore extends HostedStore {
  protected readonly logOptions = "stat=false&verification=false&files=false&limit";
  /** Kept until they are committed, since fetching them may take more calls than one request has. */
  readonly #restored = new Map<string, Uint8Array>();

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

  /** Gitea takes no blob by its id, so a file that comes back is fetched and sent again. */
  override async commit(commit: NewCommit): Promise<string | null> {
    const ids = new Set(commit.writes.flatMap((write) => (write.kind === "restore" ? write.id : [])));
    for (const id of this.#restored.keys()) if (!ids.has(id)) this.#restored.delete(id);
    for await (const [id, bytes] of this.read([...ids].filter((id) => !this.#restored.has(id))))
      this.#restored.set(id, bytes);
    const id = await super.commit(commit);
    this.#restored.clear();
    return id;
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
    const bytes = write.kind === "put" ? write.bytes : required(this.#restored.get(write.id), write.path);
    return { ...file, operation: write.oldId ? "update" : "create", content: toBase64(bytes) };
  }
}
