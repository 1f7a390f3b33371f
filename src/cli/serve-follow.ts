import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { CommandError } from "../base/diagnostic.js";
import { lastManifest } from "../deploy/deploy.js";
import type { Manifest } from "../format/manifest.js";
import { nameOfRevision } from "../format/revision.js";
import { FollowLoop, type FollowReporter } from "../serve/follow/follow-loop.js";
import { Follower } from "../serve/follow/follower.js";
import { isBranchName } from "../wiki/mounts/address.js";
import { describeError, describeSize } from "./describe.js";
import { foldersOf, type OutputFlags } from "./options.js";
import { printBuildWarnings } from "./print-build.js";
import { printLine } from "./terminal.js";

export type Begun = { readonly following: FollowLoop; readonly manifest: Manifest };

/** Makes the first build. If there can be none, the last good one will do, so that a restart never takes the site down. */
export async function beginFollowing(
  address: string,
  flags: OutputFlags & { readonly branch?: string },
): Promise<Begun> {
  const { branch = null, input: folder } = flags;
  if (branch !== null && !isBranchName(branch))
    throw new CommandError("--branch is not the name of a branch", "write it like `main`");
  const folders = foldersOf(flags);
  const remote = { repo: existsSync(address) ? resolve(address) : address, branch };
  const follower = new Follower({ ...folders, remote, folder });
  const first = await follower.catchUp();
  if (!first.built && !existsSync(join(folders.output, "manifest.json"))) throw first.faults.at(-1);
  const following = new FollowLoop(follower, reporter(), first);
  return { following, manifest: first.built?.manifest ?? lastManifest(folders.output) };
}

/** A fault that lasts is logged once. */
function reporter(): FollowReporter {
  let earlier = "";
  return ({ built, commit, faults }) => {
    if (built?.manifest.revision) {
      printBuildWarnings(built.warnings);
      printLine(`Built ${describeSize(built)} from ${nameOfRevision(built.manifest.revision)}.`);
    }
    const reasons = faults.map(describeError).join("\n");
    const problems = reasons && `The last commit that was fetched is ${commit?.slice(0, 12) ?? "none"}.\n${reasons}`;
    if (problems !== earlier)
      console.error(problems ? `The last good site stays up. ${problems}` : "Up to date again.");
    earlier = problems;
    return problems;
  };
}
