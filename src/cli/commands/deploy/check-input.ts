import { CommandError, printable } from "../../../base/diagnostic.js";
import { isUnpushed, whyOutdated } from "../../../deploy/outdated.js";
import type { Revision } from "../../../format/auth-manifest.js";
import { type Workflow, workflowOfWiki } from "../../../hooks/deploy-workflow.js";
import { warningsOfSettingsAbove } from "../../../publish/settings-above.js";
import { type InputFlags, inputOf } from "../../options/common.js";
import { printWarning } from "../../terminal.js";
import type { ConfirmFlags } from "./confirm.js";

/** A deploy replaces the live wiki, so it refuses a part of one, and an old clone, unless a flag says that this is meant. */
export function checkInput(flags: InputFlags & ConfirmFlags): void {
  const input = inputOf(flags);
  const [above] = flags.input === undefined ? warningsOfSettingsAbove(input) : [];
  if (above) throw new CommandError(above.cause, `${above.fix}; to deploy this folder alone, \`--input .\``);

  const branch = otherDeployer(input)?.branch;
  const outdated = flags.dryRun ? undefined : whyOutdated(input, branch);
  if (outdated?.isCertain && !flags.yes) {
    const fix = `run \`git pull\` first${branch ? `, on ${branch}` : ""}; to deploy the clone as it is, pass --yes`;
    throw new CommandError(outdated.cause, fix);
  }
  if (outdated) console.error(`warning: ${printable(outdated.cause)}`);
}

/** A workflow's next run would undo what is not pushed, so that takes --yes. Scripts beside a released workflow only get a warning. */
export function checkIsPushed(input: string, revision: Revision | null, { yes, dryRun }: ConfirmFlags): void {
  const workflow = otherDeployer(input);
  if (!isUnpushed(input, revision, workflow?.branch)) return;
  if (workflow?.runsAccept && !yes && !dryRun) {
    throw new CommandError(
      `this has changes that are not pushed to ${workflow.branch ?? "the published branch"}. The next run of ${workflow.file} would undo them, and give back any access that they took away`,
      "commit and push them, which deploys them. If that cannot wait, pass --yes, and push before anyone else does or saves in the browser",
    );
  }
  printWarning(
    "this has changes that are not pushed. Commit and push them, or the next deploy from the repository undoes them, and gives back any access that they took away",
  );
}

/** The workflow that deploys the wiki, unless this is a job at its host, which may well generate pages first. */
function otherDeployer(input: string): Workflow | undefined {
  return process.env.GITHUB_ACTIONS || process.env.GITLAB_CI ? undefined : workflowOfWiki(input);
}
