import { CommandError, type Diagnostic, quote } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { Pins } from "../format/revision.js";
import type { GitHistory } from "../model/git-history.js";
import { type Mount, mountOf, pathInWiki, remoteKey } from "../model/mount.js";
import type { Source } from "../model/source.js";
import { type Tree, treeSource } from "../model/tree.js";
import { mountSource, mountsIn, mountTree } from "../wiki/mounts/mount-tree.js";
import { readHistory } from "./git/history.js";
import { type FetchResult, RemoteCopy } from "./git/remote-copy.js";
import { commitBefore, resolveCommit } from "./git/revision.js";
import { treeAt } from "./git/tree-at.js";

export type MountOptions = {
  /**
   * If a fetch fails, `tip` leaves the mount out, since an earlier copy may have wider rules. `copy` takes that copy, and
   * throws if there is none. `nothing`, the default, takes it if there is one.
   */
  readonly need?: "tip" | "copy" | "nothing";
  /** Fetch nothing, so that each mount without `local` files is left out. */
  readonly closed?: boolean;
  /** The folders of mounts to leave out. */
  readonly leftOut?: readonly FilePath[];
  /** Revisions to take in place of the tips. */
  readonly pins?: Pins;
  /** Take each mount that is not pinned as it was at this time, in seconds since 1970. */
  readonly time?: number;
  /** Files to take in place of a repository's, by folder. */
  readonly local?: Readonly<Record<string, () => Tree>>;
  /** Earlier fetches by `remoteKey`, which are not repeated. New ones are added. */
  readonly fetches?: Map<string, FetchResult>;
};

/** The code of the warning that a build has left a mount out. */
export const BROKEN_MOUNT = "broken-mount";

type MountedCommit = { readonly folder: FilePath; readonly copy: RemoteCopy; readonly commit: string };

/** A wiki with each mount at its tip. One that cannot be fetched is named in the source's `warnings`. */
export function includingMounts(outer: Source): Source {
  return new Mounting().source(outer);
}

/** Fetches a wiki's mounts, and remembers which commit it took of each. */
export class Mounting {
  readonly warnings: Diagnostic[] = [];
  readonly #mounted = new Map<FilePath, MountedCommit>();
  readonly #fetches: Map<string, FetchResult>;
  readonly #trees = new Map<string, Tree>();
  #mounts: readonly Mount[] = [];

  constructor(private readonly options: MountOptions = {}) {
    this.#fetches = options.fetches ?? new Map();
  }

  source(outer: Source): Source {
    this.#setMounts(mountsIn(outer));
    if (this.#mounts.length === 0) return outer;
    return { ...mountSource(outer, this.#mounts, (mount) => this.filesOf(mount)), warnings: this.warnings };
  }

  tree(outer: Tree): Tree {
    this.#setMounts(mountsIn(treeSource(outer)));
    return mountTree(outer, (mount) => this.filesOf(mount));
  }

  /** The mounts whose files came from their repositories, and not from a checkout. */
  get fetched(): Mount[] {
    return this.#mounts.filter(({ folder }) => this.#mounted.has(folder));
  }

  /** Undefined if nothing was mounted. */
  get pins(): Pins | undefined {
    if (this.#mounted.size === 0) return undefined;
    return Object.fromEntries(Array.from(this.#mounted.values(), ({ folder, commit }) => [folder, commit]));
  }

  /** The history of the last `source`, mounts included. What the outer repository once had at a mount's paths is left out. */
  async history(outer: Promise<GitHistory>): Promise<GitHistory> {
    if (this.#mounts.length === 0) return outer;
    const own = await outer;
    const versions = new Map([...own.versions].filter(([file]) => !mountOf(this.#mounts, file)));
    // Which repository holds each blob. Any other is the outer one's.
    const holders = new Map<string | null, GitHistory>();
    let { failure } = own;
    for (const { folder, copy, commit } of this.#mounted.values()) {
      const inner = await readHistory(copy.repository, commit);
      failure ??= inner.failure;
      for (const [file, list] of inner.versions) {
        versions.set(pathInWiki(folder, file), list);
        for (const id of list.flatMap(({ before, after }) => [before, after])) holders.set(id, inner);
      }
    }
    const read = (ids: Iterable<string>): Map<string, Uint8Array> => {
      const wanted = [...ids];
      const from = (holder: GitHistory) => [...holder.read(wanted.filter((id) => (holders.get(id) ?? own) === holder))];
      return new Map([...new Set([own, ...holders.values()])].flatMap(from));
    };
    return { versions, read, failure };
  }

  filesOf(mount: Mount): Tree | undefined {
    const { folder } = mount;
    const local = new Map(Object.entries(this.options.local ?? {})).get(folder);
    if (local) return local();
    if (this.options.closed || this.options.leftOut?.includes(folder)) return undefined;
    const copy = new RemoteCopy(mount);
    const commit = this.#commitOf(mount, copy);
    if (commit === null) return undefined;
    this.#mounted.set(folder, { folder, copy, commit });
    const tree = this.#trees.get(commit) ?? treeAt(copy.repository, commit, "");
    this.#trees.set(commit, tree);
    return tree;
  }

  #setMounts(mounts: readonly Mount[]): void {
    this.#mounts = mounts;
    const unknown = Object.keys({ ...this.options.pins, ...this.options.local }).find(
      (name) => !mounts.some(({ folder }) => folder === name),
    );
    if (unknown === undefined) return;
    throw new CommandError(
      `the wiki has no mount called ${quote(unknown)}`,
      "name a folder under `mounts` in gatefold.yml",
    );
  }

  #commitOf(mount: Mount, copy: RemoteCopy): string | null {
    const { need = "nothing", pins = {}, time } = this.options;
    const fetched = this.#fetches.get(remoteKey(mount)) ?? copy.fetch();
    this.#fetches.set(remoteKey(mount), fetched);
    const { commit, failure } = fetched;
    if (failure !== null) {
      const cause = `the mount ${quote(mount.folder)} cannot be fetched (${failure})`;
      const fix = "check that git on this machine may read that repository, with `git ls-remote` and its address";
      if (need === "tip") {
        this.#warn(mount, `${cause}, so it is served to nobody`, fix, BROKEN_MOUNT);
        return null;
      }
      if (need === "copy" && commit === null) throw new CommandError(cause, fix);
      if (commit === null) this.#warn(mount, `${cause}, so it is left out`, "nothing, unless you work on that folder");
      else this.#warn(mount, `${cause}, so it is as it was when last fetched`, fix);
    }
    if (commit === null) return null;
    const pin = new Map(Object.entries(pins)).get(mount.folder);
    if (pin !== undefined) return resolveCommit(copy.repository, pin);
    const then = time === undefined ? commit : commitBefore(copy.repository, commit, time);
    if (then === null) this.#warn(mount, `the mount ${quote(mount.folder)} had no commit yet`, "name a later date");
    return then;
  }

  #warn({ at }: Mount, cause: string, fix: string, code = "unfetched-mount"): void {
    if (this.warnings.some((warning) => warning.cause === cause)) return;
    this.warnings.push({ ...at, severity: "warning", code, cause, fix });
  }
}
