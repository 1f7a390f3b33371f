import type { Command } from "commander";
import { quote } from "../../base/diagnostic.js";
import { roleOf } from "../../model/file-roles.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { type FormatFlags, formatOption, type InputFlags, withInput } from "../options/common.js";
import { type MountFlags, mountOptionsOf, withMountOptions } from "../options/mounts.js";
import { printDiagnostics, printJson, wantsColour } from "../terminal.js";

type Flags = InputFlags & MountFlags & FormatFlags & { readonly merge?: boolean; readonly all?: boolean };

export function defineDiffCommand(program: Command): void {
  withMountOptions(withInput(program.command("diff")))
    .summary("show who gains and loses access between two git revisions")
    .description("Show who gains and loses which rights between two git revisions. What becomes public comes first.")
    .argument("<base>", "the git revision before the change")
    .argument("[head]", "the one after it (default: the files as they are now)")
    .option("--merge", "show what merging HEAD into BASE would do, as for a pull request")
    .option("--all", "shorten no list of pages")
    .addOption(formatOption("markdown"))
    .action(run);
}

async function run(from: string, to: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (flags.merge && to === undefined) command.error("error: --merge needs two revisions");
  const { readDiffSides } = await import("../../hooks/diff-sides.js");
  const { compare } = await import("../../policy/diff/compare.js");
  const { asJson, asMarkdown, asText } = await import("../../policy/diff/formats.js");
  const { input, merge, format, all } = flags;
  const { base, head, outside, closed, warnings } = readDiffSides({
    input,
    from,
    to,
    merge,
    mounts: mountOptionsOf(flags),
  });
  printDiagnostics(warnings);
  if (printIfBroken(base, quote(from)) || printIfBroken(head, to === undefined ? "the wiki" : quote(to))) {
    process.exitCode = 1;
    return;
  }
  const diff = await compare(base, head, Date.now(), outside);
  if (format === "json") return printJson(asJson(diff));
  console.log(format === "markdown" ? asMarkdown(diff) : asText(diff, { colour: wantsColour(), all }));
  if (closed.length === 0) return;
  const folders = closed.length === 1 ? "a mounted folder" : "the mounted folders";
  console.log(`\nNot compared: ${folders}. A change to users or groups counts there too.`);
}

/** A broken assertion does not count: it changes no rule, and the diff is how it is tracked down. */
function printIfBroken({ ruleErrors }: Snapshot, name: string): boolean {
  if (ruleErrors.every(({ file }) => roleOf(file) === "expect")) return false;
  printDiagnostics(ruleErrors);
  console.error(`There are errors in ${name}, so its rules cannot be compared.`);
  return true;
}
