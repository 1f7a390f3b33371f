// What the worker serves now, which a deploy is compared with.

import { lazy } from "../base/collections.js";
import { CommandError, type DoubtfulGlob, Report } from "../base/diagnostic.js";
import { splitRevision } from "../format/revision.js";
import { mountOf } from "../model/mount.js";
import type { Source } from "../model/source.js";
import { type Tree, treeSource } from "../model/tree.js";
import { doubtfulGlobsIn } from "../publish/broken-mounts.js";
import { folderSource } from "../system/folder-source.js";
import { commitAt, commitTime } from "../system/git/revision.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { Mounting, type MountOptions } from "../system/mounting.js";
import { mountsIn } from "../wiki/mounts/mount-tree.js";
import { readSettings } from "../wiki/settings.js";
import { isRecorded, lastDeployed } from "./last-deploy.js";
import { targetOf } from "./target.js";
import type { DeployHost } from "./wrangler.js";

/** A worker, as far as the state folder or the host says what it serves. A dry run has no host. */
export class LiveWiki {
  constructor(
    readonly folders: { readonly input: string; readonly state: string },
    readonly worker: string,
    readonly host?: Pick<DeployHost, "liveCommit">,
  ) {}

  /** For a state folder that has no record, as in CI: the commit that it was deployed from, if this clone has that. */
  readonly commit = lazy(async (): Promise<string | undefined> => {
    const { input, state } = this.folders;
    if (isRecorded(state, this.worker) || !commitAt({ folder: input }, "HEAD")) return undefined;
    const commit = await this.host?.liveCommit(this.worker);
    try {
      return commit && treeAtRevision(input, commit, { closed: true }).size > 0 ? commit : undefined;
    } catch (error) {
      // It may have been force-pushed away, or have the wiki in another folder.
      if (error instanceof CommandError) return undefined;
      throw error;
    }
  });

  async isKnown(): Promise<boolean> {
    return isRecorded(this.folders.state, this.worker) || (await this.commit()) !== undefined;
  }

  /**
   * Its globs that match nothing outside the mounts. They are no typos, since it was built only because they matched
   * inside one. `--since` has no say here: it may name a commit that never built.
   */
  async globsForMounts(): Promise<readonly DoubtfulGlob[]> {
    const { input, state } = this.folders;
    const commit = await this.commit();
    const files = commit ? treeAtRevision(input, commit, { closed: true }) : lastDeployed(state, this.worker);
    if (!files) return [];
    const mounts = mountsIn(treeSource(files));
    // The pages of a mount that is gone may now be the wiki's own, under names that the glob misses.
    const stillMounted = new Set(mountsIn(folderSource(input)).map(({ folder }) => folder));
    if (mounts.some(({ folder }) => !stillMounted.has(folder))) return [];
    return doubtfulGlobsIn(treeSource(new Map([...files].filter(([path]) => !mountOf(mounts, path)))));
  }
}

/** The name that a wiki's settings give its worker. They need not be valid otherwise. */
export function workerOf(source: Source, name?: string): string {
  const settings = readSettings(source, new Report());
  return targetOf({ site: settings, auth: settings }, name).name;
}

export function treeAtRevision(input: string, revision: string, mounts?: MountOptions): Tree {
  const { outer, pins } = splitRevision(revision);
  const wiki = WikiRepository.locate(input, outer);
  const commit = wiki.commit(outer);
  const { base } = wiki.withSubmodules({ base: wiki.filesAt(commit), head: new Map() });
  return new Mounting({ ...mounts, pins, time: commitTime(wiki.repository, commit) }).tree(base);
}
