import { existsSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { CommandError, quote } from "../../base/diagnostic.js";
import { type FilePath, filePath } from "../../base/paths.js";
import { shortId } from "../../format/revision.js";
import { SETTINGS_FILE_PATTERN } from "../../model/file-roles.js";
import type { Tree } from "../../model/tree.js";
import { prefixOf, topOf } from "./checkout.js";
import { resolveCommit } from "./revision.js";
import { git, gitLine, type Repository, tryGit, tryGitLine } from "./run.js";
import { type TreePair, withSubmodules } from "./submodules.js";
import { splitNulSeparated, treeAt } from "./tree-at.js";

/** A tree holds on to the wiki that was read from it, so only the last few are kept. */
const MAX_CACHED_TREES = 3;

/** A wiki's folder in a repository, bare or not. */
export class WikiRepository {
  readonly #trees = new Map<string, Tree>();

  /**
   * `prefix` is "" or like "content/". `combine` puts other repositories' files beside this one's. Before that, `amend`
   * gives the files to take for those that a commit has.
   */
  constructor(
    readonly repository: Repository,
    readonly prefix: string,
    readonly combine?: (own: Tree) => Tree,
    readonly amend?: (own: Tree, commit: string) => Tree,
  ) {}

  /** `input` is a folder of a checkout, a bare repository, or a path within the current repository. */
  static locate(input: string | undefined, revision: string): WikiRepository {
    const isFolder = input !== undefined && existsSync(input) && statSync(input).isDirectory();
    const repository = { folder: isFolder ? input : "." };
    const isCheckout = gitLine(repository, ["rev-parse", "--is-inside-work-tree"]) === "true";
    const commit = resolveCommit(repository, revision);
    if (isFolder && isCheckout) return new WikiRepository(repository, prefixOf(repository));
    return WikiRepository.within(
      repository,
      isFolder ? undefined : input,
      commit,
      isCheckout ? prefixOf(repository) : "",
    );
  }

  /**
   * The wiki at `path`, which is relative to `start`. With no path it is `content/` if that holds the settings. This is
   * looked up in the commit, since the files on disk may be those of the change that is under review.
   */
  static within(repository: Repository, path: string | undefined, commit: string, start = ""): WikiRepository {
    const listing = (folder: string) =>
      tryGit(repository, ["ls-tree", "-z", "--name-only", "--full-tree", `${commit}:${folder}`]);
    if (path === undefined) {
      const hasContent = splitNulSeparated(listing(`${start}content`).output).some((name) =>
        SETTINGS_FILE_PATTERN.test(name),
      );
      return new WikiRepository(repository, hasContent ? `${start}content/` : start);
    }
    const prefix = posix.join(start, path, "/").replace(/^\.?\/$/, "");
    if (listing(prefix).ok) return new WikiRepository(repository, prefix);
    throw new CommandError(
      `there is no folder ${quote(path)} at ${shortId(commit)}`,
      "name the wiki's folder with --input",
    );
  }

  commit(revision: string): string {
    return resolveCommit(this.repository, revision);
  }

  /** The wiki's files at a commit. Whatever reviews or compares revisions gets them here. */
  filesAt(commit: string): Tree {
    const tree = this.#trees.get(commit) ?? this.#read(commit);
    this.#trees.delete(commit);
    this.#trees.set(commit, tree);
    for (const oldest of [...this.#trees.keys()].slice(0, -MAX_CACHED_TREES)) this.#trees.delete(oldest);
    return tree;
  }

  #read(commit: string): Tree {
    const committed = treeAt(this.repository, commit, this.prefix);
    const own = this.amend?.(committed, commit) ?? committed;
    return this.combine?.(own) ?? own;
  }

  /** The repository's other files at a commit, by their paths from its top. */
  outsideAt(commit: string): Tree {
    return this.prefix === "" ? new Map() : treeAt(this.repository, commit, "", this.prefix);
  }

  /** Two trees of this wiki with their submodules' files, if it is a checkout that has them. */
  withSubmodules(trees: TreePair): TreePair {
    const isCheckout = tryGitLine(this.repository, ["rev-parse", "--is-inside-work-tree"]) === "true";
    return isCheckout && !this.combine ? withSubmodules(this.folderOnDisk(), trees) : trees;
  }

  /** Where the wiki is checked out. */
  folderOnDisk(): string {
    return join(topOf(this.repository), this.prefix);
  }

  /** The files that differ in the whole repository. These paths are from its top, and not from the wiki's. */
  changedPaths(base: string, head: string): FilePath[] {
    const options = ["-r", "-z", "--name-only", "--no-renames", "--no-relative", "--ignore-submodules=none"];
    return splitNulSeparated(git(this.repository, ["diff-tree", ...options, base, head, "--", ":/"])).map(filePath);
  }
}
