import { CommandError, printable, quote } from "../../../base/diagnostic.js";
import { type BuiltMounts, diffOfDeploy } from "../../../deploy/access-diff.js";
import { formerWorkers } from "../../../deploy/former-workers.js";
import type { LiveWiki } from "../../../deploy/live-wiki.js";
import { asText } from "../../../policy/diff/formats.js";
import type { Folders } from "../../options/common.js";
import { confirm, printWarning, wantsColour } from "../../terminal.js";

export type ConfirmFlags = { readonly since?: string; readonly yes?: boolean; readonly dryRun?: boolean };

/** Shows what a deploy changes, and at a terminal asks before it widens access. Call the result once it is uploaded. */
export async function confirmDeploy(
  { input, state }: Folders,
  worker: string,
  flags: ConfirmFlags,
  mounts?: BuiltMounts,
): Promise<() => void> {
  const { diff, hasBase, isWider, record } = await diffOfDeploy({ input, state, worker, mounts, since: flags.since });
  const heading = hasBase
    ? `Since ${printable(flags.since ?? "the last deploy")}:`
    : "There is no earlier deploy to compare with here, so all of this counts as new:";
  console.log(`\n${heading}\n\n${asText(diff, { colour: wantsColour() })}\n`);

  const canAsk = process.stdin.isTTY && process.stdout.isTTY && !flags.yes && !flags.dryRun;
  if (isWider && canAsk && !(await confirm("This widens access. Deploy it? [y/N] "))) {
    throw new CommandError("nothing was deployed", "answer y to deploy, or pass --yes");
  }
  return record;
}

/** The workflows look for the warning's code. */
export async function warnOfFormerWorkers(live: LiveWiki, name: string | undefined): Promise<void> {
  for (const former of await formerWorkers(live, name)) {
    printWarning(
      `this wiki was deployed as the worker ${quote(former)}, which goes on serving its old rules. ${quote(live.worker)} is another worker, without the passwords that people have set, and used invitations work there again [former-worker]`,
      `put the old \`url\` back, or keep the worker with --name ${former} (in a workflow, the variable GATEFOLD_WORKER); or, if no other wiki uses it, run \`gatefold wrangler delete --name ${former}\``,
    );
  }
}
