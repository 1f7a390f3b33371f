import type { Diagnostic } from "../base/diagnostic.js";
import { splitRevision } from "../format/revision.js";
import { isMounted, type Mount } from "../model/mount.js";
import { treeSource } from "../model/tree.js";
import { Snapshot } from "../policy/snapshot.js";
import { NOTHING_OUTSIDE, type OutsideFiles } from "../policy/text/text-change.js";
import { folderTree } from "../system/folder-tree.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { Mounting, type MountOptions } from "../system/mounting.js";
import { mountsIn } from "../wiki/mounts/mount-tree.js";
import { mergeProposal, replacementProposal } from "./proposal.js";

type DiffRequest = {
  /** The wiki's folder, if it is not in its usual place. */
  readonly input?: string;
  readonly from: string;
  /** Undefined for the files on disk. */
  readonly to?: string;
  /** Compare with what merging `to` into `from` would give. */
  readonly merge?: boolean;
  readonly mounts: MountOptions;
};

type DiffSides = {
  readonly base: Snapshot;
  readonly head: Snapshot;
  readonly outside: OutsideFiles;
  /** Mounts whose files are missing from `head`. */
  readonly closed: readonly Mount[];
  readonly warnings: readonly Diagnostic[];
};

/** The wiki at two revisions, with each mount at its tip unless it is pinned. Local checkouts count only in `head`. */
export function readDiffSides({ input, from, to, merge, mounts }: DiffRequest): DiffSides {
  const [older, newer] = [splitRevision(from), splitRevision(to ?? "")];
  const wiki = WikiRepository.locate(input, older.outer);
  const commit = wiki.commit(older.outer);
  const proposal =
    to === undefined
      ? {
          base: wiki.filesAt(commit),
          head: folderTree(wiki.folderOnDisk()),
          outside: { ...NOTHING_OUTSIDE, files: wiki.outsideAt(commit) },
        }
      : (merge ? mergeProposal : replacementProposal)(wiki, commit, wiki.commit(newer.outer));
  const outer = wiki.withSubmodules(proposal);
  const base = new Mounting({ ...mounts, pins: older.pins, local: {} }).tree(outer.base);
  const headMounts = new Mounting({ ...mounts, pins: newer.pins });
  const head = headMounts.tree(outer.head);
  const source = treeSource(head);
  const closed = mountsIn(source).filter((mount) => !isMounted(source, mount));
  return {
    base: Snapshot.of(base),
    head: Snapshot.of(head),
    outside: proposal.outside,
    closed,
    warnings: headMounts.warnings,
  };
}
