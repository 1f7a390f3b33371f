import { type AccessDiff, compare, makesPublic, widens } from "../policy/diff/compare.js";
import { Snapshot } from "../policy/snapshot.js";
import { folderTree } from "../system/folder-tree.js";
import { Mounting, type MountOptions } from "../system/mounting.js";
import { copyAccessFiles, recordDeploy } from "./last-deploy.js";
import { filesOf, type LiveWiki } from "./live-wiki.js";

/** The commits of the mounts that were built, and the folders of those that were not. */
export type BuiltMounts = Pick<MountOptions, "pins" | "leftOut">;

type PlannedDeploy = LiveWiki & { readonly mounts?: BuiltMounts };

type DeployDiff = {
  readonly diff: AccessDiff;
  /** False if there is nothing valid to compare with, so that everything counts as new. */
  readonly hasBase: boolean;
  readonly isWider: boolean;
  /** Call it after the upload, so that the next deploy is compared with this one. */
  record(): void;
};

/** Who would gain and lose access by a deploy. */
export async function diffOfDeploy(deploy: PlannedDeploy): Promise<DeployDiff> {
  const { input, state, worker, mounts } = deploy;
  const tree = copyAccessFiles(new Mounting(mounts).tree(folderTree(input)));
  const earlier = filesOf(deploy);
  const base = earlier && Snapshot.of(earlier).ruleErrors.length === 0 ? earlier : undefined;
  const diff = await compare(Snapshot.of(base ?? new Map()), Snapshot.of(tree));
  return {
    diff,
    hasBase: base !== undefined,
    isWider: widens(diff) || (!base && diff.changes.some(makesPublic)),
    record: () => recordDeploy(state, worker, tree),
  };
}
