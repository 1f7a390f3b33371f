import { type FilePath, filePath } from "../../base/paths.js";
import { plausibleTime } from "../../base/time.js";
import { urlOf } from "../../base/url.js";
import type { HostedRepository } from "../../format/editing-manifest.js";
import { fromBase64 } from "./base64.js";
import { type GitHostApi, GitHostError } from "./git-host-api.js";
import {
  type Commit,
  type FileInfo,
  type FileList,
  isObjectId,
  LOG_BATCH,
  type NewCommit,
  type Store,
  StoreFailure,
  type Write,
} from "./store.js";

export type TreeItem = { path: string; mode: string; type: string; sha: string; size?: number };
export type TreeReply = { tree: TreeItem[] | null; truncated: boolean };

type CommitReply = {
  sha: string;
  parents: { sha: string }[] | null;
  commit: { message: string; author: { name: string; date: string } };
};

const KIND_BY_MODE: Readonly<Record<string, FileInfo["kind"]>> = { "120000": "symlink", "160000": "other" };

/** What GitHub's API and Gitea's have in common. */
export abstract class HostedStore implements Store {
  constructor(
    protected readonly api: GitHostApi,
    protected readonly remote: HostedRepository,
  ) {}

  abstract head(): Promise<string>;
  abstract changedPaths(commit: Commit): Promise<FilePath[] | null>;
  protected abstract treeItems(commit: string): Promise<TreeItem[]>;
  protected abstract write(commit: NewCommit): Promise<string | null>;
  /** How many calls of its own a write takes, which cannot be kept for a later round. */
  protected abstract callsFor(write: Write): number;
  /** The end of the query for a list of commits. Its last parameter is the size of a page, and lacks its value. */
  protected abstract readonly logOptions: string;

  /** The branch, encoded for a URL and with a slash in front. */
  protected get branchPath(): string {
    return urlOf("", this.remote.branch);
  }

  async list(commit: string): Promise<FileList> {
    const { prefix } = this.remote;
    const files = (await this.treeItems(commit)).filter(({ type, path }) => type !== "tree" && path.startsWith(prefix));
    return new Map(
      files.map(({ path, mode, sha, size = 0 }) => [
        filePath(path.slice(prefix.length)),
        { kind: KIND_BY_MODE[mode] ?? "file", id: sha, size },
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

  async log(tip: string, path: FilePath, batch: number): Promise<Commit[]> {
    const within = (this.remote.prefix + path).replace(/\/$/, "");
    const query = `sha=${tip}${within && `&path=${encodeURIComponent(within)}`}&page=${batch + 1}`;
    const replies = await this.api
      .send<CommitReply[]>("GET", `commits?${query}&${this.logOptions}=${LOG_BATCH}`)
      .catch((error: unknown) => {
        // Gitea answers 404 for a page past the last.
        if (error instanceof GitHostError && error.status === 404 && batch > 0) return [];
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

  async hasCommit(id: string): Promise<boolean> {
    try {
      return isObjectId(id) && Boolean(await this.api.send<object>("GET", `git/commits/${id}`));
    } catch (error) {
      if (error instanceof GitHostError && [404, 422].includes(error.status)) return false;
      throw error;
    }
  }

  async commit(commit: NewCommit): Promise<string | null> {
    // Five calls are for the commit itself and the check below.
    this.api.calls.reserve(commit.writes.reduce((sum, write) => sum + this.callsFor(write), 5));
    try {
      return await this.write(commit);
    } catch (error) {
      // Both hosts give the same status when the branch has moved and when it is protected.
      if (error instanceof GitHostError && (await this.head()) !== commit.parent) return null;
      throw error;
    }
  }
}
