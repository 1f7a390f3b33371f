import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FilePath } from "../../base/paths.js";
import { plausibleTime } from "../../base/time.js";
import {
  type Commit,
  type FileInfo,
  type FileList,
  isObjectId,
  LOG_BATCH,
  type LogEntry,
  type NewCommit,
  type Store,
  withinWiki,
} from "../../editor/store/store.js";
import type { WikiLog } from "../../model/wiki-log.js";
import { git, gitLine, type Repository, readBlobs, tryGit } from "../../system/git/run.js";
import { treeAt } from "../../system/git/tree-at.js";
import { wikiLogAt } from "../../system/wiki-log.js";

const COMMITTER = { GIT_COMMITTER_NAME: "Gatefold", GIT_COMMITTER_EMAIL: "editor@gatefold.invalid" };

/** A repository's top, and where the wiki lies in it: "" or like "content/". */
export type WikiLocation = { readonly top: Repository; readonly prefix: string };

/** The part of a store that a checkout and a bare copy share: reading and writing git's objects. */
export abstract class GitStore implements Store {
  constructor(private readonly location: () => WikiLocation) {}

  abstract head(): Promise<string>;
  abstract commit(wanted: NewCommit): Promise<string | null>;

  async list(commit: string): Promise<FileList> {
    return treeAt(this.#top, commit, this.location().prefix);
  }

  async *read(ids: readonly string[]): AsyncIterable<readonly [string, Uint8Array]> {
    yield* readBlobs(this.#top, ids);
  }

  async log(tip: string, path: FilePath, batch: number): Promise<LogEntry[]> {
    const range = [`--skip=${batch * LOG_BATCH}`, `--max-count=${LOG_BATCH}`, tip];
    const format = ["-z", "--encoding=UTF-8", "--format=%H%n%P%n%aN%n%at%n%B"];
    const entries = git(this.#top, [
      "-c",
      "log.follow=false",
      "log",
      ...format,
      ...range,
      "--",
      this.location().prefix + path,
    ])
      .toString()
      .split("\0");
    const commits = entries.filter(Boolean).map((entry): Commit => {
      const [id = "", parents = "", author = "", time, ...message] = entry.split("\n");
      return {
        id,
        parents: parents.split(" ").filter(Boolean),
        author,
        time: plausibleTime(Number(time)),
        message: message.join("\n"),
      };
    });
    // Git would read such a path as two.
    if (/[\r\n]/.test(path)) return commits;
    const blobs = this.#blobsNamed(commits.map(({ id }) => `${id}:${this.location().prefix}${path}`));
    const ofOneFile = this.#changingOneFile(commits);
    return commits.map((commit, index) => ({ ...commit, blob: blobs[index], changesOnlyIt: ofOneFile.has(commit.id) }));
  }

  async hasCommit(id: string): Promise<boolean> {
    return isObjectId(id) && tryGit(this.#top, ["cat-file", "-e", `${id}^{commit}`]).ok;
  }

  async changedPaths({ id, parents }: Commit): Promise<FilePath[] | null> {
    const options = ["-r", "-z", "--root", "--name-only", "--no-commit-id", "--no-renames", "--no-relative"];
    const paths = git(this.#top, ["diff-tree", ...options, ...parents.slice(0, 1), id]).toString();
    return withinWiki(paths.split("\0").slice(0, -1), this.location().prefix);
  }

  wikiLog(tip: string): WikiLog {
    return wikiLogAt(this.location(), tip);
  }

  /** Makes the commit and moves no ref. It uses an index of its own, so that nothing which is staged gets in. */
  protected write({ parent, writes, author, message }: NewCommit): string {
    const scratch = mkdtempSync(join(tmpdir(), "gatefold-index-"));
    const identities = { ...COMMITTER, GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email };
    const env = { ...this.#top.env, ...identities, GIT_INDEX_FILE: join(scratch, "index") };
    const top = { ...this.#top, env };
    const { prefix } = this.location();
    const run = (args: string[], input?: string | Uint8Array): string => gitLine(top, args, input);
    const removal = (path: FilePath): string => `0 ${"0".repeat(parent.length)}\t${prefix}${path}\0`;
    try {
      const entries = writes.map((write) => {
        if (write.kind === "remove") return removal(write.path);
        const entry = (id: string): string => `100644 ${id}\t${prefix}${write.path}\0`;
        if (write.kind === "move") return removal(write.from) + entry(write.oldId);
        return entry(write.kind === "restore" ? write.id : run(["hash-object", "-w", "--stdin"], write.bytes));
      });
      run(["read-tree", parent]);
      run(["update-index", "-z", "--index-info"], entries.join(""));
      return run(["-c", "i18n.commitEncoding=UTF-8", "commit-tree", run(["write-tree"]), "-p", parent], message);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  /** The ids of those commits. Git writes each id, and below it a line for each file that starts with a colon. */
  #changingOneFile(commits: readonly Commit[]): Set<string | undefined> {
    const input = commits.map(({ id }) => `${id}\n`).join("");
    const changes = git(this.#top, ["diff-tree", "--stdin", "-r", "--raw", "--no-renames", "--no-relative"], input);
    return new Set(Array.from(changes.toString().matchAll(/^(\w+)\n:.*\n(?!:)/gm), ([, id]) => id));
  }

  /** Null for a name that is no blob. Git does not say here which are symlinks, so those count as files. */
  #blobsNamed(names: readonly string[]): (FileInfo | null)[] {
    const input = names.map((name) => `${name}\n`).join("");
    return gitLine(this.#top, ["cat-file", "--batch-check"], input)
      .split("\n")
      .map((line) => {
        const [, id, size] = /^(\w+) blob (\d+)$/.exec(line) ?? [];
        return id === undefined ? null : { kind: "file", id, size: Number(size) };
      });
  }

  get #top(): Repository {
    const { folder, env = process.env } = this.location().top;
    return { folder, env: { ...env, GIT_LITERAL_PATHSPECS: "1" } };
  }
}
