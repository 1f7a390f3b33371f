// The editor's view of a wiki with mounts: one tree to read and judge, and one repository for each write.
import type { MountEntry } from "../../format/manifest.js";
import { nameOfRevision, type Pins, splitRevision } from "../../format/revision.js";
import { roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { mountOf, pathInMount, pathInWiki, remoteKey } from "../../model/mount.js";
import { type Tree, treeSource } from "../../model/tree.js";
import { DANGLING, mountTree } from "../../wiki/mounts/mount-tree.js";
import { type Commit, type FileList, type Store, StoreFailure, type Write } from "./store.js";

/**
 * A commit here is a revision of the whole wiki, or `ID@FOLDER` for one in a mount's history. That one is seen inside
 * the outer repository as it now is.
 */
export class JoinedStores {
  readonly #stores = new Map<string, Store | undefined>();
  readonly #faces = new Map<string, Store>();
  /** The last of each store, since on Cloudflare every call counts. */
  readonly #trees = new Map<Store, { readonly commit: string; readonly tree: Tree }>();
  #outerHead = "";

  /** `mounts` are those of the served build, and never those of a push that may yet be refused. */
  constructor(
    private readonly outer: Store,
    private readonly mounts: () => readonly MountEntry[],
    private readonly open: (mount: MountEntry) => Store | undefined,
  ) {}

  storeFor(path: string): Store {
    if (this.mounts().length === 0) return this.outer;
    const mount = mountOf(this.mounts(), path);
    const key = mount ? `${mount.folder}\n${remoteKey(mount)}` : "";
    const face = this.#faces.get(key) ?? (mount ? this.#mountFace(mount) : this.#outerFace());
    this.#faces.set(key, face);
    return face;
  }

  #outerFace(): Store {
    const { outer } = this;
    return {
      ...this.#reading(outer),
      log: (tip, path, batch) => outer.log(this.#partsOf(tip).outer, path, batch),
      touched: (commit) => outer.touched(commit),
      commit: (wanted) => outer.commit({ ...wanted, parent: this.#partsOf(wanted.parent).outer }),
    };
  }

  #mountFace(mount: MountEntry): Store {
    const { folder } = mount;
    const unreachable = new StoreFailure("store_down", `the repository of the mount ${folder} cannot be reached`);
    const store = this.#storeOf(mount);
    if (!store) throw unreachable;
    const own = (id: string): string => {
      const pinned = this.#partsOf(id).pins.get(folder);
      if (pinned === undefined) throw unreachable;
      return pinned;
    };
    const renamed = (commit: Commit, name: (id: string) => string): Commit => ({
      ...commit,
      id: name(commit.id),
      parents: commit.parents.map(name),
    });
    const inMount = (write: Write): Write => ({
      ...write,
      path: pathInMount(folder, write.path),
      ...(write.kind === "move" && { from: pathInMount(folder, write.from) }),
    });
    return {
      ...this.#reading(store),
      log: async (tip, path, batch) =>
        (await store.log(own(tip), pathInMount(folder, path), batch)).map((each) =>
          renamed(each, (id) => `${id}@${folder}`),
        ),
      touched: async (commit) =>
        (await store.touched(renamed(commit, own)))?.map((path) => pathInWiki(folder, path)) ?? null,
      commit: async (wanted) =>
        store.commit({ ...wanted, parent: own(wanted.parent), writes: wanted.writes.map(inMount) }),
    };
  }

  #reading(store: Store): Pick<Store, "head" | "list" | "read"> {
    return {
      head: () => this.#head(),
      list: (commit) => this.#list(commit),
      async *read(ids) {
        if (ids.includes(DANGLING.id)) yield [DANGLING.id, DANGLING.read()];
        yield* store.read(ids.filter((id) => id !== DANGLING.id));
      },
    };
  }

  /** A mount that cannot be reached is closed, and the rest can still be edited. */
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
      if (store && commit) trees.set(`${mount.folder}\n${remoteKey(mount)}`, await this.#treeAt(store, commit));
    }
    if (trees.size === 0) return this.outer.list(outer);
    return mountTree(await this.#treeAt(this.outer, outer), (mount) =>
      trees.get(`${mount.folder}\n${remoteKey(mount)}`),
    );
  }

  /** Only what mounting reads can be read in it: symlinks and the settings. */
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
    const fetch = async (paths: readonly string[]): Promise<void> => {
      const files = paths
        .flatMap((path) => tree.get(path) ?? [])
        .filter(({ kind, size }) => kind !== "other" && size <= LIMITS.settingsBytes);
      for await (const [id, bytes] of store.read(files.map((file) => file.id))) blobs.set(id, bytes);
    };
    await fetch(entries.flatMap(([path, { kind }]) => (kind === "symlink" ? path : [])));
    const settings = entries.filter(([path]) => !path.includes("/") && roleOf(path) === "settings");
    await fetch(settings.map(([path]) => treeSource(tree).follow(path) ?? path));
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
