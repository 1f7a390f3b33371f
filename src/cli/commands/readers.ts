import type { Command } from "commander";
import { type FormatFlags, formatOption, inputOf, type LiveFlags, withLiveOptions } from "../options/common.js";
import { printDiagnostics, printJson, printNote } from "../terminal.js";

type Flags = LiveFlags & FormatFlags & { readonly since?: string; readonly until?: string };

export function defineReadersCommand(program: Command): void {
  withLiveOptions(program.command("readers"))
    .summary("say who could read a page in some span of time, and who did")
    .description(
      "Say who could read a page, from git's history and the rules' dates, and who did, from the audit trail.",
    )
    .argument("<page>", "a page or an attachment, by any name that it has had")
    .option("--since <when>", "from this day or moment, or this long ago: 2027-03-01, 7d (default: its first commit)")
    .option("--until <when>", "to the end of this day, or to this moment (default: now)")
    .addOption(formatOption("csv"))
    .action(run);
}

async function run(page: string, flags: Flags): Promise<void> {
  const { asCsv, asJson, asText } = await import("../../policy/readers/formats.js");
  const { readersOf } = await import("../../policy/readers/report.js");
  const { spanOf } = await import("../../policy/readers/span.js");
  const { Snapshot } = await import("../../policy/snapshot.js");
  const { folderTree } = await import("../../system/folder-tree.js");
  const { Mounting } = await import("../../system/mounting.js");
  const { readWikiLog } = await import("../../system/wiki-log.js");
  const { withTrailIfAny } = await import("../with-trail.js");
  const mounting = new Mounting();
  const current = Snapshot.of(mounting.tree(folderTree(inputOf(flags))));
  printDiagnostics(mounting.warnings);
  const [log, now] = [readWikiLog(inputOf(flags)), Date.now()];
  const within = spanOf(flags, current.wiki.settings.timezone, now);
  const readers = await withTrailIfAny(flags, (trail) => readersOf({ page, within, now, log, current, trail }));
  if (flags.format === "json") printJson(asJson(readers));
  else if (flags.format === "text") console.log(asText(readers));
  else {
    process.stdout.write(asCsv(readers));
    for (const { text } of readers.caveats) printNote(text);
  }
}
