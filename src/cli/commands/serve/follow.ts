import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { CommandError } from "../../../base/diagnostic.js";
import { nameOfRevision, shortId } from "../../../format/revision.js";
import type { FollowReporter } from "../../../serve/follow/follow-loop.js";
import { type FirstBuild, startFollowing } from "../../../serve/follow/start.js";
import { isBranchName } from "../../../wiki/mounts/address.js";
import { describeError, describeSize } from "../../describe.js";
import { foldersOf, type OutputFlags } from "../../options/common.js";
import { printGrouped, printLine } from "../../terminal.js";

/** `serve --follow`: makes the first build from the repository at `address`, and prints each later one. */
export async function followAndReport(
  address: string,
  flags: OutputFlags & { readonly branch?: string },
): Promise<FirstBuild> {
  const { branch = null, input: folder } = flags;
  if (branch !== null && !isBranchName(branch))
    throw new CommandError("--branch is not the name of a branch", "write it like `main`");
  const folders = foldersOf(flags);
  const remote = { repo: existsSync(address) ? resolve(address) : address, branch };
  return startFollowing({ ...folders, remote, folder }, reporter());
}

/** A fault that lasts is logged once. */
function reporter(): FollowReporter {
  let earlier = "";
  return ({ built, commit, faults }) => {
    if (built?.manifest.revision) {
      printGrouped(built.warnings);
      printLine(`Built ${describeSize(built)} from ${nameOfRevision(built.manifest.revision)}.`);
    }
    const reasons = faults.map(describeError).join("\n");
    const problems =
      reasons && `The last commit that was fetched is ${commit === null ? "none" : shortId(commit)}.\n${reasons}`;
    if (problems !== earlier)
      console.error(problems ? `The last good site stays up. ${problems}` : "Up to date again.");
    earlier = problems;
    return problems;
  };
}
