import { required } from "../../base/invariant.js";
import type { FilePath } from "../../base/paths.js";
import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, type Write, withinWiki } from "./store.js";

const MAX_TREE_PAGES = 30;

export class GiteaStore extends HostedStore {
  protected readonly logOptions = "stat=false&verification=false&files=false&limit";
  /** Kept until they are committed, since fetching them may take more calls than one request has. */
  readonly #resent = new Map<string, Uint8Array>();
  #canRename: boolean | undefined;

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

  /** Gitea takes no blob by its id, so a file that comes back is fetched and sent again. Before 1.25, so is one that moves. */
  override async commit(commit: NewCommit): Promise<string | null> {
    const moved = commit.writes.flatMap((write) => (write.kind === "move" ? write.oldId : []));
    if (moved.length > 0)
      this.#canRename ??= hasRename((await this.api.send<{ version: string }>("GET", "../../../version")).version);
    const restored = commit.writes.flatMap((write) => (write.kind === "restore" ? write.id : []));
    const ids = new Set([...restored, ...(this.#canRename ? [] : moved)]);
    for (const id of this.#resent.keys()) if (!ids.has(id)) this.#resent.delete(id);
    for await (const [id, bytes] of this.read([...ids].filter((id) => !this.#resent.has(id))))
      this.#resent.set(id, bytes);
    const id = await super.commit(commit);
    this.#resent.clear();
    return id;
  }

  /** Gitea checks each file's id, but takes no parent commit. So the head is checked again just before. */
  protected async write({ parent, writes, author, message }: NewCommit): Promise<string | null> {
    const files = writes.map((write) => this.#operation(write));
    if ((await this.head()) !== parent) return null;
    const body = { branch: this.remote.branch, message, author, files };
    return (await this.api.send<{ commit: { sha: string } }>("POST", "contents", body)).commit.sha;
  }

  protected callsFor(): number {
    return 0;
  }

  #operation(write: Write): object {
    const { prefix } = this.remote;
    const file = { path: prefix + write.path, sha: write.oldId };
    if (write.kind === "remove") return { ...file, operation: "delete" };
    if (write.kind === "move") {
      const resent = this.#resent.get(write.oldId);
      const how = resent ? { operation: "update", content: toBase64(resent) } : { operation: "rename" };
      return { ...file, ...how, from_path: prefix + write.from };
    }
    const bytes = write.kind === "put" ? write.bytes : required(this.#resent.get(write.id), write.path);
    return { ...file, operation: write.oldId ? "update" : "create", content: toBase64(bytes) };
  }
}

/** Forgejo's version ends in that of the Gitea which it matches, as in "11.0.1+gitea-1.22.0". */
function hasRename(version: string): boolean {
  const [, major, minor] = /(\d+)\.(\d+)/.exec(version.replace(/^.*gitea-/, "")) ?? [];
  return Number(major) > 1 || Number(minor) >= 25;
}
