import type { Command } from "commander";
import { openWikiAt } from "../options/at.js";
import { type FormatFlags, formatOption, type LiveFlags, withLiveOptions } from "../options/common.js";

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
  const { reviewAccess } = await import("../../policy/access-review/report.js");
  const { withTrailIfAny } = await import("../with-trail.js");
  const { wiki, time } = await openWikiAt(flags);
  const review = await withTrailIfAny(flags, (trail) => reviewAccess(wiki, time, trail?.read));
  const format = { csv: asCsv, json: asJson, markdown: asMarkdown }[flags.format] ?? asText;
  process.stdout.write(format(review, flags.all ?? false));
}
