// What the worker serves now, which a deploy is compared with.

import { lazy } from "../base/collections.js";
import { CommandError, Report } from "../base/diagnostic.js";
import { splitRevision } from "../format/revision.js";
import { mountOf } from "../model/mount.js";
import { type Tree, treeSource } from "../model/tree.js";
import { doubtfulGlobsIn, type IsForMount } from "../publish/broken-mounts.js";
import { folderSource } from "../system/folder-source.js";
import { folderTree } from "../system/folder-tree.js";
import { commitAt, commitTime } from "../system/git/revision.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { Mounting, type MountOptions } from "../system/mounting.js";
import { mountsIn } from "../wiki/mounts/mount-tree.js";
import { readSettings } from "../wiki/settings.js";
import { isRecorded, lastDeployed } from "./last-deploy.js";
import { targetOf } from "./target.js";
import type { DeployHost } from "./wrangler.js";

export type LiveWiki = {
  readonly input: string;
  readonly state: string;
  readonly worker: string;
  /** A git revision that stands for it, in place of the state folder's record. */
  readonly since?: string;
};

/** The name that the wiki's settings give its worker. They are not yet known to be valid. */
export function workerOf(input: string, name: string | undefined): string {
  const settings = readSettings(folderSource(input), new Report());
  return targetOf({ site: settings, auth: settings }, name).name;
}

/** For a state folder that has no record, as in CI: the commit that the worker was deployed from, if this clone has it. */
export async function liveCommit({ input, state, worker }: LiveWiki, host: DeployHost): Promise<string | undefined> {
  if (isRecorded(state, worker) || !commitAt({ folder: input }, "HEAD")) return undefined;
  const commit = await host.liveCommit(worker);
  try {
    return commit && treeAtRevision(input, commit, { closed: true }).size > 0 ? commit : undefined;
  } catch (error) {
    // It may have been force-pushed away, or have the wiki in another folder.
    if (error instanceof CommandError) return undefined;
    throw error;
  }
}

/** Undefined if it is not known. */
export function filesOf({ input, state, worker, since }: LiveWiki, mounts?: MountOptions): Tree | undefined {
  return since === undefined ? lastDeployed(state, worker) : treeAtRevision(input, since, mounts);
}

function treeAtRevision(input: string, revision: string, mounts?: MountOptions): Tree {
  const { outer, pins } = splitRevision(revision);
  const wiki = WikiRepository.locate(input, outer);
  const commit = wiki.commit(outer);
  const { base } = wiki.withSubmodules({ base: wiki.filesAt(commit), head: new Map() });
  return new Mounting({ ...mounts, pins, time: commitTime(wiki.repository, commit) }).tree(base);
}

/**
 * A glob is no typo if it matches in an earlier copy of a mount. Nor if it matched nothing outside the mounts in the live
 * wiki either, since that was built only because the glob matched inside one.
 */
export function globsForMounts(live: LiveWiki, fetches: MountOptions["fetches"]): IsForMount {
  const inCopies = lazy(() => [...partsOf(new Mounting({ fetches }).tree(folderTree(live.input))).mounted.keys()]);
  const inLiveWiki = lazy(() => doubtfulGlobsIn(treeSource(partsOf(filesOf(live, { closed: true }) ?? new Map()).own)));
  return ({ text, at, matches }) =>
    inCopies().some(matches) || inLiveWiki().some((glob) => glob.text === text && glob.at.file === at.file);
}

function partsOf(tree: Tree): { readonly own: Tree; readonly mounted: Tree } {
  const mounts = mountsIn(treeSource(tree));
  return {
    own: new Map([...tree].filter(([path]) => !mountOf(mounts, path))),
    mounted: new Map([...tree].filter(([path]) => mountOf(mounts, path))),
  };
}
