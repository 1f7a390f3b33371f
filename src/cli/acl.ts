import { type Command, Option } from "commander";
import { printable } from "../base/diagnostic.js";
import type { AclChange, AclEdit } from "../changes/acl/plan.js";
import { rightOption } from "./explain.js";
import { formatOption, type InputFlags, inputOf, withInput } from "./options.js";
import { count, printDiagnostics } from "./terminal.js";

type Flags = InputFlags & AclEdit & { readonly dryRun?: boolean; readonly format: string };

const EXAMPLES = `
Examples:
  gatefold acl set 'hr/**' --right read --to 'hr, board' --dry-run
  gatefold acl set hr --folder --right write --add alice
  gatefold acl set 'Draft-*' --to internal
  gatefold acl set '**' --right write --from '*' --to '$'    # WackoWiki`;

export function addAcl(program: Command): void {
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

async function set(pages: readonly string[], flags: Flags): Promise<void> {
  const { openWiki } = await import("../system/open-wiki.js");
  const { planEdit } = await import("../changes/acl/plan.js");
  const { problemsAfter, saveAll } = await import("../changes/acl/apply.js");
  const folder = inputOf(flags);
  const { wiki } = openWiki(folder);
  const { changes, matched, listless } = planEdit(wiki, folder, pages, flags);
  const files = changes.map(({ file }) => file);
  const problems = files.length > 0 ? await problemsAfter(wiki, files) : [];
  if (problems.length > 0) {
    printDiagnostics(problems);
    console.error(`The change would bring ${count(problems.length, "error")}. No file was changed.`);
    process.exitCode = 1;
    return;
  }
  if (!flags.dryRun) saveAll(folder, files);

  if (flags.format === "json") {
    const listed = changes.map(({ file, before = null, after = null }) => ({ file: file.path, before, after }));
    return console.log(JSON.stringify({ written: !flags.dryRun, matched, changes: listed, listless }, null, 2));
  }
  for (const change of changes) console.log(printable(describe(change)));
  if (listless.length > 0) {
    console.log(`Passed over ${count(listless.length, "file")} with no such list; what they inherit is unchanged.`);
  }
  const tally = `${changes.length} of ${count(matched, "file")}`;
  const effect = changes.length > 0 ? " This takes effect with the next build or deploy." : "";
  console.log(flags.dryRun ? `Would change ${tally}. Nothing was written.` : `Changed ${tally}.${effect}`);
}

function describe({ file, before, after }: AclChange): string {
  const show = (items: AclChange["before"]): string => (items ? items.join(", ") || "(empty)" : "(not set)");
  return `${file.path}: ${show(before)} → ${show(after)}`;
}
