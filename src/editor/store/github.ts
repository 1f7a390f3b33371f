import { MEBIBYTE } from "../../base/bytes.js";
import type { FilePath } from "../../base/paths.js";
import { toBase64 } from "./base64.js";
import { HostedStore, type TreeItem, type TreeReply } from "./hosted.js";
import { type Commit, type NewCommit, StoreFailure, type Write, withinWiki } from "./store.js";

/** GitHub cuts the list of a commit's files off at this length. */
const MAX_FILES_LISTED = 300;
const MAX_INLINE_BYTES = MEBIBYTE;

type GitObject = { sha: string };

export class GithubStore extends HostedStore {
  protected readonly logOptions = "per_page";

  async head(): Promise<string> {
    return (await this.api.poll<{ object: GitObject }>(`git/ref/heads${this.branchPath}`)).object.sha;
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
    const set = (path: FilePath, file: { sha: string | null } | { content: string }) =>
      tree.push({ path: remote.prefix + path, mode: "100644", type: "blob", ...file });
    for (const write of writes) {
      if (write.kind === "put") set(write.path, await this.#stored(write.bytes));
      else if (write.kind === "move") {
        set(write.from, { sha: null });
        set(write.path, { sha: write.oldId });
      } else set(write.path, { sha: write.kind === "restore" ? write.id : null });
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

  /** Text goes inside the tree's own call, since GitHub allows few writes. */
  async #stored(bytes: Uint8Array): Promise<{ sha: string } | { content: string }> {
    const content = inlineText(bytes);
    if (content !== undefined) return { content };
    const { sha } = await this.api.send<GitObject>("POST", "git/blobs", {
      content: toBase64(bytes),
      encoding: "base64",
    });
    return { sha };
  }

  protected callsFor(write: Write): number {
    return write.kind === "put" && inlineText(write.bytes) === undefined ? 1 : 0;
  }
}

/** Undefined unless JSON can carry these very bytes as text. */
function inlineText(bytes: Uint8Array): string | undefined {
  if (bytes.length === 0 || bytes.length > MAX_INLINE_BYTES || bytes.includes(0)) return undefined;
  const text = new TextDecoder("utf-8", { fatal: false, ignoreBOM: true }).decode(bytes);
  return text.includes("\ufffd") ? undefined : text;
}
