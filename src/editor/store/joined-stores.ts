// The editor's view of a wiki with mounts: one tree to read and review, and one repository for each write.

import type { FilePath } from "../../base/paths.js";
import type { MountEntry } from "../../format/manifest.js";
import { nameOfRevision, type Pins, splitRevision } from "../../format/revision.js";
import { mountOf, pathInMount, pathInWiki, remoteKey } from "../../model/mount.js";
import type { Tree } from "../../model/tree.js";
import { DANGLING_SYMLINK, mountTree } from "../../wiki/mounts/mount-tree.js";
import { fetchSettings, isWorthFetching } from "./fetch-settings.js";
import { type FileList, type LogEntry, type Store, StoreFailure, type Write } from "./store.js";

/**
 * Gives for each path a `Store` that reads the whole wiki, and that logs and commits in the path's own repository.
 * Its commit ids name a revision of the whole wiki, or are `ID@FOLDER` for a commit in a mount's history. The tree of
 * such a commit is the outer repository's head with that commit mounted.
 */
export class JoinedStores {
  readonly #stores = new Map<string, Store | undefined>();
  readonly #views = new Map<string, Store>();
  /** Each store's last tree, kept because a request on Cloudflare may make few calls. */
  readonly #trees = new Map<Store, { readonly commit: string; readonly tree: Tree }>();
  #outerHead = "";

  /** `mounts` are those of the served build, and never those of a push that may yet be refused. */
  constructor(
    private readonly outer: Store,
    private readonly mounts: () => readonly MountEntry[],
    private readonly open: (mount: MountEntry) => Store | undefined,
  ) {}

  storeFor(path: FilePath): Store {
    if (this.mounts().length === 0) return this.outer;
    const mount = mountOf(this.mounts(), path);
    const key = mount ? keyOf(mount) : "";
    const view = this.#views.get(key) ?? (mount ? this.#mountView(mount) : this.#outerView());
    this.#views.set(key, view);
    return view;
  }

  #outerView(): Store {
    const { outer } = this;
    return {
      ...this.#readMethods(outer),
      log: (tip, path, batch) => outer.log(this.#partsOf(tip).outer, path, batch),
      hasCommit: (id) => outer.hasCommit(id),
      changedPaths: (commit) => outer.changedPaths(commit),
      commit: (wanted) => outer.commit({ ...wanted, parent: this.#partsOf(wanted.parent).outer }),
    };
  }

  #mountView(mount: MountEntry): Store {
    const { folder } = mount;
    const unreachable = new StoreFailure("store_down", `the repository of the mount ${folder} cannot be reached`);
    const store = this.#storeOf(mount);
    if (!store) throw unreachable;
    const idInMount = (id: string): string => {
      const pinned = this.#partsOf(id).pins.get(folder);
      if (pinned === undefined) throw unreachable;
      return pinned;
    };
    const withIds = (commit: LogEntry, idOf: (id: string) => string): LogEntry => ({
      ...commit,
      id: idOf(commit.id),
      parents: commit.parents.map(idOf),
    });
    const inMount = (write: Write): Write => ({
      ...write,
      path: pathInMount(folder, write.path),
      ...(write.kind === "move" && { from: pathInMount(folder, write.from) }),
    });
    return {
      ...this.#readMethods(store),
      log: async (tip, path, batch) =>
        (await store.log(idInMount(tip), pathInMount(folder, path), batch)).map((each) =>
          withIds(each, (id) => `${id}@${folder}`),
        ),
      hasCommit: async (id) => id.endsWith(`@${folder}`) && store.hasCommit(id.slice(0, -`@${folder}`.length)),
      changedPaths: async (commit) =>
        (await store.changedPaths(withIds(commit, idInMount)))?.map((path) => pathInWiki(folder, path)) ?? null,
      commit: async (wanted) =>
        store.commit({ ...wanted, parent: idInMount(wanted.parent), writes: wanted.writes.map(inMount) }),
    };
  }

  #readMethods(store: Store): Pick<Store, "head" | "list" | "read"> {
    return {
      head: () => this.#head(),
      list: (commit) => this.#list(commit),
      async *read(ids) {
        if (ids.includes(DANGLING_SYMLINK.id)) yield [DANGLING_SYMLINK.id, DANGLING_SYMLINK.read()];
        yield* store.read(ids.filter((id) => id !== DANGLING_SYMLINK.id));
      },
    };
  }

  /** A mount that cannot be reached is left out, so that the rest can still be edited. */
  async #head(): Promise<string> {
    this.#outerHead = await this.outer.head();
    const pins: [string, string][] = [];
    for (const mount of this.mounts()) {
      try {
        const commit = await this.#storeOf(mount)?.head();
        if (commit) pins.push([mount.folder, commit]);
      } catch (error) {
        if (!(error instanceof StoreFailure)) throw error;
      }
    }
    return nameOfRevision({ commit: this.#outerHead, mounts: Object.fromEntries(pins) });
  }

  async #list(id: string): Promise<FileList> {
    const { outer, pins } = this.#partsOf(id);
    const trees = new Map<string, Tree>();
    for (const mount of this.mounts()) {
      const [store, commit] = [this.#storeOf(mount), pins.get(mount.folder)];
      if (store && commit) trees.set(keyOf(mount), await this.#treeAt(store, commit));
    }
    if (trees.size === 0) return this.outer.list(outer);
    return mountTree(await this.#treeAt(this.outer, outer), (mount) => trees.get(keyOf(mount)));
  }

  /** Only symlinks and the settings are fetched, since mounting reads nothing else. Other files read as empty. */
  async #treeAt(store: Store, commit: string): Promise<Tree> {
    const known = this.#trees.get(store);
    if (known?.commit === commit) return known.tree;
    const blobs = new Map<string, Uint8Array>();
    const entries = [...(await store.list(commit))];
    const tree: Tree = new Map(
      entries.map(([path, { kind, id, size }]) => [
        path,
        { kind, id, size, read: () => blobs.get(id) ?? new Uint8Array() },
      ]),
    );
    await fetchSettings(tree, async (paths) => {
      const files = paths.flatMap((path) => tree.get(path) ?? []).filter(isWorthFetching);
      for await (const [id, bytes] of store.read(files.map((file) => file.id))) blobs.set(id, bytes);
    });
    this.#trees.set(store, { commit, tree });
    return tree;
  }

  #partsOf(id: string): { outer: string; pins: ReadonlyMap<string, string> } {
    const [commit = "", folder] = id.split("@");
    const { outer, pins }: { outer: string; pins: Pins } =
      folder === undefined ? splitRevision(id) : { outer: this.#outerHead, pins: { [folder]: commit } };
    return { outer, pins: new Map(Object.entries(pins)) };
  }

  #storeOf(mount: MountEntry): Store | undefined {
    if (!this.#stores.has(remoteKey(mount))) this.#stores.set(remoteKey(mount), this.open(mount));
    return this.#stores.get(remoteKey(mount));
  }
}

/** The id by which git knows a commit of a log. */
export function idInOwnRepository(id: string): string {
  return id.replace(/@.*/s, "");
}

function keyOf(mount: MountEntry): string {
  return `${mount.folder}\n${remoteKey(mount)}`;
}
