import { CommandError, printable } from "../base/diagnostic.js";
import { copyAccessFiles, lastDeployed, recordDeploy } from "../deploy/last-deploy.js";
import { type Pins, splitRevision } from "../format/revision.js";
import type { Tree } from "../model/tree.js";
import { compare, makesPublic, widens } from "../policy/diff/compare.js";
import { asText } from "../policy/diff/formats.js";
import { Snapshot } from "../policy/snapshot.js";
import { folderTree } from "../system/folder-tree.js";
import { commitTime } from "../system/git/revision.js";
import { WikiRepository } from "../system/git/wiki-repository.js";
import { Mounting } from "../system/mounting.js";
import type { Folders } from "./options.js";
import { confirm, wantsColour } from "./terminal.js";

export type ReviewFlags = { readonly since?: string; readonly yes?: boolean; readonly dryRun?: boolean };

/** Shows what a deploy changes, and at a terminal asks before it widens access. Call the result once it is uploaded. */
export async function reviewDeploy(
  { input, state }: Folders,
  worker: string,
  flags: ReviewFlags,
  pins?: Pins,
): Promise<() => void> {
  const tree = copyAccessFiles(new Mounting({ need: "tip", pins }).tree(folderTree(input)));
  const earlier = flags.since === undefined ? lastDeployed(state, worker) : treeSince(input, flags.since);
  const base = earlier && Snapshot.of(earlier).ruleErrors.length === 0 ? earlier : undefined;
  const diff = await compare(Snapshot.of(base ?? new Map()), Snapshot.of(tree));
  const heading = base
    ? `Since ${printable(flags.since ?? "the last deploy")}:`
    : "There is no earlier deploy to compare with here, so all of this counts as new:";
  console.log(`\n${heading}\n\n${asText(diff, { colour: wantsColour() })}\n`);

  const isWider = widens(diff) || (!base && diff.changes.some(makesPublic));
  const canAsk = process.stdin.isTTY && process.stdout.isTTY && !flags.yes && !flags.dryRun;
  if (isWider && canAsk && !(await confirm("This widens access. Deploy it? [y/N] "))) {
    throw new CommandError("nothing was deployed", "answer y to deploy, or pass --yes");
  }
  return () => recordDeploy(state, worker, tree);
}

function treeSince(input: string, revision: string): Tree {
  const { outer, pins } = splitRevision(revision);
  const wiki = WikiRepository.locate(input, outer);
  const commit = wiki.commit(outer);
  return new Mounting({ pins, time: commitTime(wiki.repository, commit) }).tree(wiki.filesAt(commit));
}
