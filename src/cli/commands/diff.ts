import type { Command } from "commander";
import { formatDiagnostic, quote } from "../../base/diagnostic.js";
import { roleOf } from "../../model/file-roles.js";
import { type MountFlags, mountOptionsOf, withMountOptions } from "../mount-options.js";
import { formatOption, type InputFlags, withInput } from "../options.js";
import { printDiagnostics, printJson, wantsColour } from "../terminal.js";

type Flags = InputFlags & MountFlags & { format: string; merge?: boolean; all?: boolean };

export function addDiff(program: Command): void {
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
  const { WikiRepository } = await import("../../system/git/wiki-repository.js");
  const { mergeProposal, replacementProposal } = await import("../../hooks/proposal.js");
  const { folderTree } = await import("../../system/folder-tree.js");
  const { Snapshot } = await import("../../policy/snapshot.js");
  const { compare } = await import("../../policy/diff/compare.js");
  const { asJson, asMarkdown, asText } = await import("../../policy/diff/formats.js");
  const { mountBoth } = await import("../../system/mount-both.js");
  const { splitRevision } = await import("../../format/revision.js");

  const [older, newer] = [splitRevision(from), splitRevision(to ?? "")];
  const wiki = WikiRepository.locate(flags.input, older.outer);
  const commit = wiki.commit(older.outer);
  const trees =
    to === undefined
      ? { base: wiki.filesAt(commit), head: folderTree(wiki.folderOnDisk()) }
      : (flags.merge ? mergeProposal : replacementProposal)(wiki, commit, wiki.commit(newer.outer));
  const whole = mountBoth(trees, [older.pins, newer.pins], await mountOptionsOf(flags));
  printDiagnostics(whole.warnings);
  const [base, head] = [Snapshot.of(whole.base), Snapshot.of(whole.head)];
  for (const [{ ruleErrors }, name] of [
    [base, quote(from)],
    [head, to === undefined ? "the wiki" : quote(to)],
  ] as const) {
    // An assertion changes no rule, and the diff is how a broken one is tracked down.
    if (ruleErrors.every(({ file }) => roleOf(file) === "expect")) continue;
    console.error(
      `${ruleErrors.map(formatDiagnostic).join("\n")}\nThere are errors in ${name}, so its rules cannot be compared.`,
    );
    process.exitCode = 1;
    return;
  }
  const diff = await compare(base, head);
  if (flags.format === "json") printJson(asJson(diff));
  else
    console.log(
      flags.format === "markdown" ? asMarkdown(diff) : asText(diff, { colour: wantsColour(), all: flags.all }),
    );
  if (flags.format === "json" || whole.closed.length === 0) return;
  console.log(
    `\nNot compared: ${whole.closed.length === 1 ? "a mounted folder" : "the mounted folders"}. A change to users or groups counts there too.`,
  );
}
