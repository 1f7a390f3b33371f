import { MEBIBYTE, mebibytes } from "../base/bytes.js";
import { Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { type FilePath, filePath, foldersAbove, foldPath, pageExtensionOf, pageNameOf, TOP } from "../base/paths.js";
import { RULE_ROLES, roleOf } from "../model/file-roles.js";
import { type Tree, type TreeFile, treeSource } from "../model/tree.js";
import { Snapshot } from "../policy/snapshot.js";
import { scan } from "../wiki/scan.js";
import { findWikiFiles, splitTree, type WikiFiles } from "../wiki/wiki-files.js";
import { withToolOf } from "../wiki/written-for/before-init.js";
import type { EditorHost } from "./host.js";
import { unfetchedIncludes } from "./included-files.js";
import { fetchSettings, isWorthFetching } from "./store/fetch-settings.js";
import { type Commit, type FileInfo, type FileList, type Store, StoreFailure, type Write } from "./store/store.js";

/** How much is kept between requests, besides the head's own files. */
const CAPACITY = { bytes: 8 * MEBIBYTE, results: 2000, checks: 20_000, listings: 3 };
const VAULT_MARKER: TreeFile = { kind: "other", id: "", size: 0, read: () => new Uint8Array() };

/** A file or folder with an error. A local one casts no doubt on the rules of other pages. */
export type Fault = { readonly file: FilePath; readonly isLocal: boolean };

export type Head = { readonly commit: string; readonly snapshot: Snapshot };

/** Reads the repository, and keeps what it has read. A file of a tree can be read only after it has been fetched. */
export class RepositoryCache {
  readonly #blobs = new Map<string, Uint8Array>();
  readonly #results = new Map<string, unknown>();
  readonly #faults = new Map<string, readonly Fault[]>();
  readonly #listings = new Map<string, FileList>();
  #bytesSinceEviction = 0;
  #head: Head | undefined;
  /** The tree of the editor's last commit. It is already parsed, and is likely to be the next head. */
  #committed: Tree | undefined;

  constructor(private readonly host: EditorHost) {}

  /** The newest commit as a wiki, with its pages and rule files fetched. */
  async head(): Promise<Head> {
    const commit = await this.host.storeFor(TOP).head();
    if (this.#head?.commit === commit) return this.#head;
    const listing = await this.list(commit);
    const listed = this.treeOf(listing);
    const tree = this.#committed && areSame(this.#committed, listed) ? this.#committed : listed;
    [this.#head, this.#committed] = [undefined, undefined];
    for await (const [id, bytes] of this.host.deployedBlobs?.() ?? []) this.#addBlob(id, bytes);
    this.#head = { commit, snapshot: await this.#snapshotOf(tree) };
    return this.#head;
  }

  /** Where `check` finds an error at a commit. That takes the whole wiki, so it is kept apart, and longer. */
  async faultsAt(commit: string, check: (snapshot: Snapshot) => Promise<readonly Fault[]>): Promise<readonly Fault[]> {
    const known = this.#faults.get(commit);
    if (known) return known;
    const snapshot = await this.snapshotAt(commit);
    const faults = [...new Map((await check(snapshot)).map((fault) => [JSON.stringify(fault), fault])).values()];
    this.#faults.set(commit, faults);
    return faults;
  }

  /** Any commit as a wiki. It is not kept, since it takes as much memory as the head. */
  async snapshotAt(commit: string): Promise<Snapshot> {
    return this.#head?.commit === commit ? this.#head.snapshot : this.#snapshotOf(await this.earlierTree(commit));
  }

  async #snapshotOf(tree: Tree): Promise<Snapshot> {
    await this.fetchSettings(tree);
    const source = treeSource(tree);
    const files = findWikiFiles(source, new Report());
    const { page, ...others } = scan(files, new Report());
    const paths = [...page, ...excludedParents(files, tree), ...RULE_ROLES.flatMap((role) => others[role])]
      .map(files.paths.inRepository)
      .map((path) => source.follow(path) ?? path);
    return this.#snapshotWith(tree, paths);
  }

  /** A changed tree, once those of the files that it includes and that are `wanted` have been fetched. */
  async withIncludes(tree: Tree, isWanted: (path: FilePath) => boolean): Promise<Tree> {
    return (await this.#snapshotWith(tree, [], isWanted)).stored;
  }

  /** An included file may include others, so the wiki is read again until it asks for no more. */
  async #snapshotWith(tree: Tree, paths: readonly FilePath[], isWanted = (_: FilePath) => true): Promise<Snapshot> {
    const size = paths.reduce((sum, path) => sum + (tree.get(path)?.size ?? 0), 0);
    if (size > this.host.maxTextBytes) {
      throw new StoreFailure("store_too_large", `the wiki has ${mebibytes(size)} of text`);
    }
    await this.fetch(tree, paths);
    const snapshot = Snapshot.of(tree);
    const { wiki } = snapshot;
    const uses = wiki.pages.flatMap((page) => wiki.expansionOf(page)?.uses ?? []);
    const more = unfetchedIncludes(snapshot, uses).filter(
      (path) => isWanted(path) && !this.#blobs.has(tree.get(path)?.id ?? ""),
    );
    return more.length === 0 ? snapshot : this.#snapshotWith(new Map(tree), [...paths, ...more], isWanted);
  }

  async list(commit: string): Promise<FileList> {
    const listing = this.#listings.get(commit) ?? (await this.host.storeFor(TOP).list(commit));
    this.#listings.set(commit, listing);
    for (const oldest of [...this.#listings.keys()].slice(0, -CAPACITY.listings)) this.#listings.delete(oldest);
    return listing;
  }

  /** The tree of any commit but the head, or the part of it that `listing` has. */
  async earlierTree(commit: string, listing?: FileList): Promise<Tree> {
    const tree = this.treeOf(listing ?? (await this.list(commit)));
    return this.#head ? withToolOf(this.#head.snapshot.wiki.settings, tree) : tree;
  }

  treeOf(listing: FileList): Tree {
    const tree = new Map<FilePath, TreeFile>();
    for (const [path, { kind, id, size }] of listing) tree.set(path, { kind, id, size, read: () => this.#blob(id) });
    // An `.obsidian` folder decides how links are read, and is often kept out of git.
    if (this.host.manifest().site.links === "obsidian") tree.set(filePath(".obsidian/.keep"), VAULT_MARKER);
    return tree;
  }

  fetchSettings(tree: Tree): Promise<void> {
    return fetchSettings(tree, (paths) => this.fetch(tree, paths));
  }

  fetch(files: FileList, paths: readonly FilePath[]): Promise<void> {
    return this.#fetch(paths.map((path) => [path, files.get(path)]));
  }

  fetchVersions(path: FilePath, versions: readonly FileInfo[]): Promise<void> {
    return this.#fetch(versions.map((file) => [path, file]));
  }

  /** Undefined for a file that was not worth fetching. */
  bytesOf({ id }: FileInfo): Uint8Array | undefined {
    return this.#blobs.get(id);
  }

  /** `path` is any in the commit's repository. */
  changedPaths(path: FilePath, commit: Commit): Promise<FilePath[] | null> {
    return this.cached(`changed ${commit.id}`, () => this.host.storeFor(path).changedPaths(commit));
  }

  async #fetch(files: readonly (readonly [FilePath, FileInfo | undefined])[]): Promise<void> {
    const wanted = new Map<Store, Set<string>>();
    for (const [path, file] of files) {
      if (!file?.id || !isWorthFetching(file) || this.#blobs.has(file.id)) continue;
      const store = this.host.storeFor(path);
      wanted.set(store, (wanted.get(store) ?? new Set<string>()).add(file.id));
    }
    for (const [store, ids] of wanted) for await (const [id, bytes] of store.read([...ids])) this.#addBlob(id, bytes);
  }

  /** For results that never change, such as the paths that a commit changed. `key` must also name the kind of result. */
  async cached<Result>(key: string, find: () => Promise<Result>): Promise<Result> {
    if (!this.#results.has(key)) this.#results.set(key, await find());
    return this.#results.get(key) as Result;
  }

  /** Saves the next request from fetching and parsing a tree that has just been committed. */
  noteCommitted(tree: Tree, writes: readonly Write[]): void {
    const puts = writes.filter((write) => write.kind === "put");
    const texts = puts.filter(({ path }) => roleOf(path) !== "attachment");
    for (const { path, bytes } of texts) this.#addBlob(required(tree.get(path), path).id, bytes);
    // The tree holds the bytes of any upload, and those are too large to keep.
    this.#committed = texts.length === puts.length ? tree : undefined;
  }

  /** Call only between requests: one that is under way relies on all that it has fetched. */
  evict(): void {
    if (this.#results.size > CAPACITY.results) this.#results.clear();
    if (this.#faults.size > CAPACITY.checks) this.#faults.clear();
    if (!this.#head || this.#bytesSinceEviction < CAPACITY.bytes) return;
    const trees = [this.#head.snapshot.stored, this.#committed ?? new Map<FilePath, TreeFile>()];
    const current = new Set(trees.flatMap((tree) => Array.from(tree.values(), ({ id }) => id)));
    for (const id of this.#blobs.keys()) if (!current.has(id)) this.#blobs.delete(id);
    this.#bytesSinceEviction = 0;
  }

  #addBlob(id: string, bytes: Uint8Array): void {
    this.#blobs.set(id, bytes);
    this.#bytesSinceEviction += bytes.length;
  }

  #blob(id: string): Uint8Array {
    const bytes = this.#blobs.get(id);
    if (!bytes) throw new Error("it was not fetched from the repository");
    return bytes;
  }
}

/** The pages that a tool leaves out and that have a folder. The scan looks in them for rules that would be lost. */
function excludedParents({ paths, writtenFor }: WikiFiles, stored: Tree): FilePath[] {
  if (!writtenFor) return [];
  const files = [...splitTree(stored, paths).inWiki.keys()];
  const folders = new Set(files.flatMap((path) => foldersAbove(foldPath(path))));
  return files.filter(
    (path) => pageExtensionOf(path) !== "" && folders.has(foldPath(pageNameOf(path))) && writtenFor.exclusionOf(path),
  );
}

function areSame(one: Tree, other: Tree): boolean {
  return (
    one.size === other.size &&
    [...one].every(([path, { id, kind }]) => other.get(path)?.id === id && other.get(path)?.kind === kind)
  );
}
