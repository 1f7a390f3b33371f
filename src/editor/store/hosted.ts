import { plausibleTime } from "../../base/time.js";
import { urlOf } from "../../base/url.js";
import type { HostedRepository } from "../../format/editing-manifest.js";
import { fromBase64 } from "./base64.js";
import { type HostApi, HostRefusal } from "./host-api.js";
import {
  type Commit,
  type FileInfo,
  type FileList,
  LOG_BATCH,
  type NewCommit,
  type Store,
  StoreFailure,
} from "./store.js";

export type TreeItem = { path: string; mode: string; type: string; sha: string; size?: number };
export type TreeReply = { tree: TreeItem[] | null; truncated: boolean };

type CommitReply = {
  sha: string;
  parents: { sha: string }[] | null;
  commit: { message: string; author: { name: string; date: string } };
};

const KINDS: Readonly<Record<string, FileInfo["kind"]>> = { "120000": "symlink", "160000": "other" };

/** What GitHub's API and Gitea's have in common. */
export abstract class HostedStore implements Store {
  constructor(
    protected readonly api: HostApi,
    protected readonly remote: HostedRepository,
  ) {}

  abstract head(): Promise<string>;
  abstract touched(commit: Commit): Promise<string[] | null>;
  protected abstract items(commit: string): Promise<TreeItem[]>;
  protected abstract write(commit: NewCommit): Promise<string | null>;
  /** What the host's list of commits needs, to give `LOG_BATCH` of them quickly. */
  protected abstract readonly logOptions: string;

  /** With a slash in front. */
  protected get branchPath(): string {
    return urlOf("", this.remote.branch);
  }

  async list(commit: string): Promise<FileList> {
    const { prefix } = this.remote;
    const files = (await this.items(commit)).filter(({ type, path }) => type !== "tree" && path.startsWith(prefix));
    return new Map(
      files.map(({ path, mode, sha, size = 0 }) => [
        path.slice(prefix.length),
        { kind: KINDS[mode] ?? "file", id: sha, size },
      ]),
    );
  }

  async *read(ids: readonly string[]): AsyncIterable<readonly [string, Uint8Array]> {
    for (const id of ids) {
      const { content, size } = await this.api.send<{ content: string | null; size: number }>("GET", `git/blobs/${id}`);
      const bytes = fromBase64(content ?? "");
      if (bytes.length !== size) throw new StoreFailure("store_down", `the host gave only part of the file ${id}`);
      yield [id, bytes];
    }
  }

  async log(tip: string, path: string, batch: number): Promise<Commit[]> {
    const query = `sha=${tip}&path=${encodeURIComponent(this.remote.prefix + path)}&page=${batch + 1}`;
    const replies = await this.api
      .send<CommitReply[]>("GET", `commits?${query}&${this.logOptions}=${LOG_BATCH}`)
      .catch((error: unknown) => {
        // Gitea's answer for a page past the last.
        if (error instanceof HostRefusal && error.status === 404 && batch > 0) return [];
        throw error;
      });
    return replies.map(({ sha, parents, commit: { message, author } }) => ({
      id: sha,
      parents: (parents ?? []).map((parent) => parent.sha),
      author: author.name,
      time: plausibleTime(Date.parse(author.date) / 1000),
      message,
    }));
  }

  async commit(commit: NewCommit): Promise<string | null> {
    this.api.calls.reserve(commit.writes.filter(({ kind }) => kind === "put").length + 5);
    try {
      return await this.write(commit);
    } catch (error) {
      // Both hosts give one status for "someone was first" and for "a rule forbids it".
      if (error instanceof HostRefusal && (await this.head()) !== commit.parent) return null;
      throw error;
    }
  }
}
