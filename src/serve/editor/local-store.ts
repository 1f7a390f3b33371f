import { existsSync, lstatSync } from "node:fs";
import { join, resolve } from "node:path";
import { lazy } from "../../base/collections.js";
import type { FilePath } from "../../base/paths.js";
import { type NewCommit, pathsOf, StoreFailure } from "../../editor/store/store.js";
import { prefixOf, topOf } from "../../system/git/checkout.js";
import { git, gitLine, type Repository, tryGit, tryGitLine } from "../../system/git/run.js";
import { GitStore, type WikiLocation } from "./git-store.js";

/** Files in the git folder that mark an operation in progress. */
const UNFINISHED = ["MERGE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD", "rebase-merge", "rebase-apply"];

/** The checkout that holds a wiki's folder. Work in it that is not committed, staged or not, is left just as it is. */
export class LocalStore extends GitStore {
  readonly #repository: Repository;

  constructor(private readonly folder: string) {
    super(lazy((): WikiLocation => ({ top: { folder: topOf({ folder }) }, prefix: prefixOf({ folder }) })));
    this.#repository = { folder, env: { ...process.env, GIT_LITERAL_PATHSPECS: "1" } };
  }

  async head(): Promise<string> {
    const head = tryGitLine(this.#repository, ["rev-parse", "--verify", "-q", "HEAD"]);
    if (head === undefined)
      throw new StoreFailure("store_none", `${this.folder} is in no git repository that has a commit`);
    return head;
  }

  async commit(wanted: NewCommit): Promise<string | null> {
    const { parent } = wanted;
    if ((await this.head()) !== parent) return null;
    this.#requireUntouched(wanted);
    const id = this.write(wanted);
    if (!tryGit(this.#repository, ["update-ref", "-m", "Gatefold: edit in the browser", "HEAD", id, parent]).ok)
      return null;
    // A two-way merge updates just the files that differ, and refuses to overwrite anyone's work.
    tryGit(this.#repository, ["update-index", "-q", "--refresh"]);
    const { ok, errorText } = tryGit(this.#repository, ["read-tree", "-m", "-u", parent, id]);
    if (ok) return id;
    git(this.#repository, ["update-ref", "HEAD", parent, id]);
    throw new StoreFailure("store_unready", `the checkout cannot be updated: ${errorText}`);
  }

  #requireUntouched({ writes }: NewCommit): void {
    const gitFolder = resolve(this.folder, gitLine(this.#repository, ["rev-parse", "--git-dir"]));
    const isOnBranch = tryGit(this.#repository, ["symbolic-ref", "-q", "HEAD"]).ok;
    if (!isOnBranch || UNFINISHED.some((name) => existsSync(join(gitFolder, name)))) {
      throw new StoreFailure(
        "store_unready",
        "the checkout is on no branch, or is in the middle of a merge or a rebase",
      );
    }
    const changed = new Set(
      gitLine(this.#repository, ["diff", "-z", "--name-only", "--no-renames", "--relative", "HEAD"]).split("\0"),
    );
    const isInTheWay = (path: FilePath): boolean =>
      lstatSync(join(this.folder, path), { throwIfNoEntry: false }) !== undefined;
    const blocked = writes.find(
      (write) =>
        pathsOf(write).some((path) => changed.has(path)) ||
        ((write.kind === "move" || !write.oldId) && isInTheWay(write.path)),
    );
    if (blocked) throw new StoreFailure("store_uncommitted", `${blocked.path} has changes that are not committed`);
  }
}
