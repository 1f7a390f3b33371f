import { type Command, Option } from "commander";
import { count } from "../../base/plain-text.js";
import type { AclChange, AclEdit } from "../../changes/acl/plan.js";
import type { PathMap } from "../../model/path-map.js";
import { changeFolder } from "../../system/change-folder.js";
import { TAKES_EFFECT } from "../describe.js";
import { type FormatFlags, formatOption, type InputFlags, inputOf, rightOption, withInput } from "../options/common.js";
import { printDiagnostics, printJson, printLine } from "../terminal.js";

type Flags = InputFlags & FormatFlags & AclEdit & { readonly dryRun?: boolean };

const EXAMPLES = `
Examples:
  gatefold acl set 'hr/**' --right read --to 'hr, board' --dry-run
  gatefold acl set hr --folder --right write --add alice
  gatefold acl set 'Draft-*' --to internal
  gatefold acl set '**' --right write --from '*' --to '$'    # WackoWiki`;

export function defineAclCommand(program: Command): void {
  const acl = program.command("acl").summary("change the rules of many pages at once");
  withInput(acl.command("set"))
    .summary("change one list, or the whole ACL, on many pages")
    .description("Change one list, or the whole ACL, on many pages. Every other byte of each file stays as it is.")
    .argument("<pages...>", "page names, folders or globs")
    .addOption(rightOption("the list to change; without it, the whole ACL"))
    .option("--deny", "change that right's list of denies")
    .option("--folder", "change each folder's own rules, and not its pages")
    .addOption(new Option("--to <value>", "the new value").conflicts(["add", "remove", "unset"]))
    .option("--add <names>", "names to add to the list")
    .option("--remove <names>", "names to take out of the list")
    .addOption(new Option("--unset", "remove it, so that the inherited rule applies").conflicts(["add", "remove"]))
    .option("--from <value>", "only where the value is now this")
    .option("--dry-run", "show what would change, and write nothing")
    .addOption(formatOption())
    .addHelpText("after", EXAMPLES)
    .action(async (pages: string[], flags: Flags, command: Command) => {
      if ([flags.to, flags.add, flags.remove, flags.unset].every((flag) => flag === undefined)) {
        command.error("error: say what to do, with --to, --add, --remove or --unset");
      }
      await set(pages, flags);
    });
}

async function set(targets: readonly string[], flags: Flags): Promise<void> {
  const { setAcl } = await import("../../changes/acl/set.js");
  const { includingMounts } = await import("../../system/mounting.js");
  const { changes, paths, matched, withoutList, problems } = await changeFolder(
    inputOf(flags),
    (source) => setAcl(includingMounts(source), { ...flags, targets }),
    flags,
  );
  if (problems.length > 0) {
    printDiagnostics(problems);
    console.error(`The change would bring ${count(problems.length, "error")}. No file was changed.`);
    process.exitCode = 1;
    return;
  }
  if (flags.format === "json") {
    const listed = changes.map(({ file, before = null, after = null }) => ({
      file: paths.inRepository(file.path),
      before,
      after,
    }));
    return printJson({ written: !flags.dryRun, matched, changes: listed, listless: withoutList });
  }
  for (const change of changes) printLine(describe(change, paths));
  if (withoutList.length > 0) {
    printLine(`Passed over ${count(withoutList.length, "file")} with no such list; what they inherit is unchanged.`);
  }
  const tally = `${changes.length} of ${count(matched, "file")}`;
  const effect = changes.length > 0 ? ` ${TAKES_EFFECT}` : "";
  printLine(flags.dryRun ? `Would change ${tally}. Nothing was written.` : `Changed ${tally}.${effect}`);
}

function describe({ file, before, after }: AclChange, paths: PathMap): string {
  const show = (items: AclChange["before"]): string => (items ? items.join(", ") || "(empty)" : "(not set)");
  return `${paths.inRepository(file.path)}: ${show(before)} → ${show(after)}`;
}
