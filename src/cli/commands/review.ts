import type { Command } from "commander";
import type { User } from "../../model/people.js";
import { openWikiAt } from "../options/at.js";
import { type FormatFlags, formatOption, inputOf, type LiveFlags, withLiveOptions } from "../options/common.js";

type Flags = LiveFlags & FormatFlags & { readonly all?: boolean };

export function defineReviewCommand(program: Command): void {
  withLiveOptions(program.command("review"))
    .summary("print an access review that is short enough to read")
    .description(
      "Print each folder's audience, the exceptions, what is public, links and tokens, what ends soon, and dormant accounts.",
    )
    .option("--all", "shorten no list; CSV and JSON are never shortened")
    .addOption(formatOption("markdown", "csv"))
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { asCsv, asJson, asMarkdown, asText } = await import("../../policy/access-review/formats.js");
  const { activityIn } = await import("../../policy/access-review/dormant.js");
  const { reviewAccess } = await import("../../policy/access-review/report.js");
  const { withTrailIfAny } = await import("../with-trail.js");
  const { wiki, time } = await openWikiAt(flags);
  const usersAt = (moment: number) => committedUsersAt(inputOf(flags), moment);
  const review = await withTrailIfAny(flags, async (trail) =>
    reviewAccess(wiki, time, trail && { ...(await activityIn(trail.read)), usersAt }),
  );
  const format = { csv: asCsv, json: asJson, markdown: asMarkdown }[flags.format] ?? asText;
  process.stdout.write(format(review, flags.all ?? false));
}

async function committedUsersAt(folder: string, time: number): Promise<readonly User[] | undefined> {
  const { Snapshot } = await import("../../policy/snapshot.js");
  const { checkoutAround } = await import("../../system/git/checkout.js");
  const { readWikiLog } = await import("../../system/wiki-log.js");
  const log = checkoutAround(folder)?.failure ? undefined : readWikiLog(folder);
  const step = log?.steps.findLast((each) => each.time <= time);
  const tree = step && log?.treeAt(step);
  return tree && Snapshot.of(tree).wiki.rules.directory.users;
}
