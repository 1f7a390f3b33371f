import { type AccessDiff, compare, makesPublic, widens } from "../policy/diff/compare.js";
import { Snapshot } from "../policy/snapshot.js";
import { folderTree } from "../system/folder-tree.js";
import { Mounting, type MountOptions } from "../system/mounting.js";
import { copyAccessFiles, lastDeployed, recordDeploy } from "./last-deploy.js";
import { treeAtRevision } from "./live-wiki.js";

/** The commits of the mounts that were built, and the folders of those that were not. */
export type BuiltMounts = Pick<MountOptions, "pins" | "leftOut">;

type PlannedDeploy = {
  readonly input: string;
  readonly state: string;
  readonly worker: string;
  readonly mounts?: BuiltMounts;
  /** A git revision to compare with, in place of the state folder's record. */
  readonly since?: string;
};

type DeployDiff = {
  readonly diff: AccessDiff;
  /** False if there is nothing valid to compare with, so that everything counts as new. */
  readonly hasBase: boolean;
  readonly isWider: boolean;
  /** Call it after the upload, so that the next deploy is compared with this one. */
  record(): void;
};

/** Who would gain and lose access by a deploy. */
export async function diffOfDeploy({ input, state, worker, mounts, since }: PlannedDeploy): Promise<DeployDiff> {
  const tree = copyAccessFiles(new Mounting(mounts).tree(folderTree(input)));
  const earlier = since === undefined ? lastDeployed(state, worker) : treeAtRevision(input, since);
  const base = earlier && Snapshot.of(earlier).ruleErrors.length === 0 ? earlier : undefined;
  const diff = await compare(Snapshot.of(base ?? new Map()), Snapshot.of(tree));
  return {
    diff,
    hasBase: base !== undefined,
    isWider: widens(diff) || (!base && diff.changes.some(makesPublic)),
    record: () => recordDeploy(state, worker, tree),
  };
}
