import { existsSync, lstatSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { prefixOf, treeAt } from "../../wiki/git/revision.js";
import { git, type Repository, readBlobs, tryGit } from "../../wiki/git/run.js";
import {
  type Commit,
  type Listing,
  LOG_BATCH,
  type NewCommit,
  pathsOf,
  plausibleTime,
  type Store,
  StoreFailure,
  withinWiki,
} from "./store.js";

const COMMITTER = { GIT_COMMITTER_NAME: "Gatefold", GIT_COMMITTER_EMAIL: "editor@gatefold.invalid" };
const UNFINISHED = ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "rebase-merge", "rebase-apply"];

/** The checkout that holds a wiki's folder. Work in it that is not committed, staged or not, is left just as it is. */
export class LocalStore implements Store {
  readonly #repository: Repository;

  constructor(private readonly folder: string) {
    this.#repository = { folder, env: { ...process.env, GIT_LITERAL_PATHSPECS: "1" } };
  }

  async head(): Promise<string> {
    const { ok, output } = tryGit(this.#repository, ["rev-parse", "--verify", "-q", "HEAD"]);
    if (!ok) throw new StoreFailure("store_none", `${this.folder} is in no git repository that has a commit`);
    return output.toString().trim();
  }

  async list(commit: string): Promise<Listing> {
    return treeAt(this.#repository, commit);
  }

  async *read(ids: readonly string[]): AsyncIterable<readonly [string, Uint8Array]> {
    yield* readBlobs(this.#repository, ids);
  }

  async log(tip: string, path: string, batch: number): Promise<Commit[]> {
    const range = [`--skip=${batch * LOG_BATCH}`, `--max-count=${LOG_BATCH}`, tip];
    const format = ["-z", "--encoding=UTF-8", "--format=%H%n%P%n%aN%n%at%n%B"];
    const entries = this.#ask(["-c", "log.follow=false", "log", ...format, ...range, "--", path]).split("\0");
    return entries.filter(Boolean).map((entry) => {
      const [id = "", parents = "", author = "", time, ...message] = entry.split("\n");
      return {
        id,
        parents: parents.split(" ").filter(Boolean),
        author,
        time: plausibleTime(Number(time)),
        message: message.join("\n"),
      };
    });
  }

  async touched({ id, parents }: Commit): Promise<string[] | null> {
    const options = ["-r", "-z", "--root", "--name-only", "--no-commit-id", "--no-renames", "--no-relative"];
    const top = { ...this.#repository, folder: this.#ask(["rev-parse", "--show-toplevel"]) };
    const paths = git(top, ["diff-tree", ...options, ...parents.slice(0, 1), id]).toString();
    return withinWiki(paths.split("\0").slice(0, -1), prefixOf(this.#repository));
  }

  async commit(wanted: NewCommit): Promise<string | null> {
    const { parent } = wanted;
    if ((await this.head()) !== parent) return null;
    this.#requireUntouched(wanted);
    const id = this.#write(wanted);
    if (!tryGit(this.#repository, ["update-ref", "-m", "Gatefold: edit in the browser", "HEAD", id, parent]).ok)
      return null;
    // A two-way merge updates just the files that differ, and refuses to overwrite anyone's work.
    tryGit(this.#repository, ["update-index", "-q", "--refresh"]);
    const { ok, complaint } = tryGit(this.#repository, ["read-tree", "-m", "-u", parent, id]);
    if (ok) return id;
    git(this.#repository, ["update-ref", "HEAD", parent, id]);
    throw new StoreFailure("store_down", `the checkout cannot be updated: ${complaint}`);
  }

  #requireUntouched({ writes }: NewCommit): void {
    const gitFolder = resolve(this.folder, this.#ask(["rev-parse", "--git-dir"]));
    const isOnBranch = tryGit(this.#repository, ["symbolic-ref", "-q", "HEAD"]).ok;
    if (!isOnBranch || UNFINISHED.some((name) => existsSync(join(gitFolder, name)))) {
      throw new StoreFailure("store_down", "the checkout is on no branch, or is in the middle of a merge or a rebase");
    }
    const changed = new Set(this.#ask(["diff", "-z", "--name-only", "--no-renames", "--relative", "HEAD"]).split("\0"));
    const isInTheWay = (path: string): boolean =>
      lstatSync(join(this.folder, path), { throwIfNoEntry: false }) !== undefined;
    const blocked = writes.find(
      (write) =>
        pathsOf(write).some((path) => changed.has(path)) ||
        ((write.kind === "move" || !write.was) && isInTheWay(write.path)),
    );
    if (blocked) throw new StoreFailure("store_uncommitted", `${blocked.path} has changes that are not committed`);
  }

  /** Through an index of its own, so that nothing which someone has staged gets in. */
  #write({ parent, writes, author, message }: NewCommit): string {
    const scratch = mkdtempSync(join(tmpdir(), "gatefold-index-"));
    const people = { ...COMMITTER, GIT_AUTHOR_NAME: author.name, GIT_AUTHOR_EMAIL: author.email };
    const env = { ...this.#repository.env, ...people, GIT_INDEX_FILE: join(scratch, "index") };
    const top = { folder: this.#ask(["rev-parse", "--show-toplevel"]), env };
    const prefix = prefixOf(this.#repository);
    const run = (args: string[], input?: string | Uint8Array): string => git(top, args, input).toString().trim();
    const removal = (path: string): string => `0 ${"0".repeat(parent.length)}\t${prefix}${path}\0`;
    try {
      const entries = writes.map((write) => {
        if (write.kind === "remove") return removal(write.path);
        const id = write.kind === "move" ? write.was : run(["hash-object", "-w", "--stdin"], write.bytes);
        return `${write.kind === "move" ? removal(write.from) : ""}100644 ${id}\t${prefix}${write.path}\0`;
      });
      run(["read-tree", parent]);
      run(["update-index", "-z", "--index-info"], entries.join(""));
      return run(["-c", "i18n.commitEncoding=UTF-8", "commit-tree", run(["write-tree"]), "-p", parent], message);
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  #ask(args: readonly string[]): string {
    return git(this.#repository, args).toString().replace(/\n$/, "");
  }
}
