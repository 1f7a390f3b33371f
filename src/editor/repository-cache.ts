import { MEBIBYTE, mebibytes } from "../base/bytes.js";
import { Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { RULE_ROLES, roleOf } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";
import { type Tree, type TreeFile, treeSource } from "../model/tree.js";
import { Snapshot } from "../policy/snapshot.js";
import { scan } from "../wiki/scan.js";
import { readSettings } from "../wiki/settings.js";
import type { EditorHost } from "./host.js";
import { type FileList, StoreFailure, type Write } from "./store/store.js";

/** What is kept of the past, between one question and the next. */
const PAST = { bytes: 8 * MEBIBYTE, facts: 2000, listings: 3 };
const VAULT_MARK: TreeFile = { kind: "other", id: "", size: 0, read: () => new Uint8Array() };

export type Head = { readonly commit: string; readonly snapshot: Snapshot };

/** Reads the repository, and keeps what it has read. Trees are read at once, so their files are fetched first. */
export class RepositoryCache {
  readonly #blobs = new Map<string, Uint8Array>();
  readonly #facts = new Map<string, unknown>();
  readonly #listings = new Map<string, FileList>();
  #spareBytes = 0;
  #head: Head | undefined;
  /** The tree that was last judged, which the next head is likely to be. */
  #proposed: Tree | undefined;

  constructor(private readonly host: EditorHost) {}

  async head(): Promise<Head> {
    const commit = await this.host.storeFor("").head();
    if (this.#head?.commit === commit) return this.#head;
    const listing = await this.list(commit);
    const isProposed = this.#proposed && areSame(this.#proposed, this.treeOf(listing));
    const tree = (isProposed && this.#proposed) || this.treeOf(listing);
    [this.#head, this.#proposed] = [undefined, undefined];
    for await (const [id, bytes] of this.host.stock?.() ?? []) this.#keep(id, bytes);
    await this.fetchRules(tree);
    const source = treeSource(tree);
    const { page, ...others } = scan(source, readSettings(source, new Report()).ignore, new Report());
    const paths = [...page, ...RULE_ROLES.flatMap((role) => others[role])].map((path) => source.follow(path) ?? path);
    const size = paths.reduce((sum, path) => sum + (tree.get(path)?.size ?? 0), 0);
    if (size > this.host.mostText) {
      throw new StoreFailure("store_too_large", `the wiki has ${mebibytes(size)} of text`);
    }
    await this.fetch(tree, paths);
    this.#head = { commit, snapshot: Snapshot.of(tree) };
    return this.#head;
  }

  async list(commit: string): Promise<FileList> {
    const listing = this.#listings.get(commit) ?? (await this.host.storeFor("").list(commit));
    this.#listings.set(commit, listing);
    for (const oldest of [...this.#listings.keys()].slice(0, -PAST.listings)) this.#listings.delete(oldest);
    return listing;
  }

  treeOf(listing: FileList): Tree {
    const tree = new Map<string, TreeFile>();
    for (const [path, { kind, id, size }] of listing) tree.set(path, { kind, id, size, read: () => this.#read(id) });
    // A vault's own folder decides how links are read, and is often kept out of git.
    if (this.host.manifest().site.links === "obsidian") tree.set(".obsidian/.keep", VAULT_MARK);
    return tree;
  }

  /** Fetches what the settings and the list of files are read from. */
  async fetchRules(tree: Tree): Promise<void> {
    await this.fetch(
      tree,
      [...tree.keys()].filter((path) => tree.get(path)?.kind === "symlink"),
    );
    const source = treeSource(tree);
    const settings = [...tree.keys()].filter((path) => !path.includes("/") && roleOf(path) === "settings");
    await this.fetch(
      tree,
      settings.map((path) => source.follow(path) ?? path),
    );
  }

  async fetch(files: FileList, paths: readonly string[]): Promise<void> {
    const wanted = new Map<ReturnType<EditorHost["storeFor"]>, Set<string>>();
    for (const path of paths) {
      const file = files.get(path);
      if (!file || file.kind === "other" || file.size > LIMITS.settingsBytes || this.#blobs.has(file.id)) continue;
      const store = this.host.storeFor(path);
      wanted.set(store, (wanted.get(store) ?? new Set<string>()).add(file.id));
    }
    for (const [store, ids] of wanted) for await (const [id, bytes] of store.read([...ids])) this.#keep(id, bytes);
  }

  /** For what can never change, such as what a commit did. `key` must name the type of the fact too. */
  async remember<Fact>(key: string, find: () => Promise<Fact>): Promise<Fact> {
    if (!this.#facts.has(key)) this.#facts.set(key, await find());
    return this.#facts.get(key) as Fact;
  }

  /** Saves the next request from fetching and parsing a tree that has just been committed. */
  noteCommitted(tree: Tree, writes: readonly Write[]): void {
    const puts = writes.filter((write) => write.kind === "put");
    const texts = puts.filter(({ path }) => roleOf(path) !== "attachment");
    for (const { path, bytes } of texts) this.#keep(required(tree.get(path), path).id, bytes);
    // The tree holds the bytes of any upload, and those are too large to keep.
    this.#proposed = texts.length === puts.length ? tree : undefined;
  }

  /** Call between questions: one that is under way counts on all that it has fetched. */
  tidy(): void {
    if (this.#facts.size > PAST.facts) this.#facts.clear();
    if (!this.#head || this.#spareBytes < PAST.bytes) return;
    const trees = [this.#head.snapshot.tree, this.#proposed ?? new Map<string, TreeFile>()];
    const current = new Set(trees.flatMap((tree) => Array.from(tree.values(), ({ id }) => id)));
    for (const id of this.#blobs.keys()) if (!current.has(id)) this.#blobs.delete(id);
    this.#spareBytes = 0;
  }

  #keep(id: string, bytes: Uint8Array): void {
    this.#blobs.set(id, bytes);
    this.#spareBytes += bytes.length;
  }

  #read(id: string): Uint8Array {
    const bytes = this.#blobs.get(id);
    if (!bytes) throw new Error("it was not fetched from the repository");
    return bytes;
  }
}

function areSame(one: Tree, other: Tree): boolean {
  return (
    one.size === other.size &&
    [...one].every(([path, { id, kind }]) => other.get(path)?.id === id && other.get(path)?.kind === kind)
  );
}
