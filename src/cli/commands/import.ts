import { join } from "node:path";
import { Argument, type Command, InvalidArgumentError } from "commander";
import { CommandError, printable } from "../../base/diagnostic.js";
import { count } from "../../base/plain-text.js";
import type { ImportResult } from "../../import/import.js";
import type { NoteTopic } from "../../import/model.js";
import { INVITE_COMMAND, REPORT_FILE } from "../../import/report.js";
import { type FormatFlags, formatOption } from "../options/common.js";
import { printDiagnostics, printJson, untilInterrupted, withProgress } from "../terminal.js";

type Flags = FormatFlags & {
  readonly output: string;
  readonly config?: string;
  readonly oldUrl?: string[];
  readonly history: boolean;
};

export function defineImportCommand(program: Command): void {
  program
    .command("import")
    .summary("move an old wiki in, with its access rules")
    .description("Turn a MoinMoin, TWiki or Foswiki site into a new wiki, with its rules, users and history.")
    .addArgument(
      new Argument("<engine>", "what the old wiki runs on; twiki also reads Foswiki").choices(["moin", "twiki"]),
    )
    .argument("<source>", "the folder that holds pages/ (moin), or data/ and pub/ (twiki); it is only read")
    .requiredOption("--output <dir>", "a new or empty folder for the wiki")
    .option("--config <file>", "wikiconfig.py or LocalSite.cfg, if it is not in its usual place; it is never run")
    .option("--old-url <url>", "the address that page names followed on the old site; may be repeated", addUrl)
    .option("--no-history", "take the present pages only, and make no git repository")
    .addOption(formatOption())
    .action(run);
}

function addUrl(url: string, earlier: string[] = []): string[] {
  if (!/^https?:\/\/[^\s/]+\S*$/i.test(url)) throw new InvalidArgumentError("Write it like https://example.com/wiki.");
  return [...earlier, url];
}

async function run(
  engine: "moin" | "twiki",
  source: string,
  { output, config, oldUrl, history, format }: Flags,
): Promise<void> {
  const { importWiki } = await import("../../import/import.js");
  const stopped = new CommandError("the import was stopped, and nothing was kept", "run it again");
  let interrupted = false;
  void untilInterrupted().then(() => {
    interrupted = true;
  });
  const imported = await withProgress((show) => {
    const progress: typeof show = (...step) => {
      if (interrupted) throw stopped;
      show(...step);
    };
    return importWiki({ engine, source, output, config, oldUrls: oldUrl ?? [], history, progress });
  }).catch((error: unknown) => {
    // Ctrl-C reaches git too, which may be the first to fail.
    throw interrupted ? stopped : error;
  });
  process.exitCode = imported.errors.length > 0 ? 1 : 0;
  if (format === "json") return printJson(imported);
  console.log(summary(imported, output).map(printable).join("\n"));
  printDiagnostics(imported.errors);
}

function summary(
  { pages, attachments, users, commits, publicPages, toInvite, notes, errors }: ImportResult,
  output: string,
): string[] {
  const about = (topic: NoteTopic) => notes.filter((note) => note.topic === topic);
  const tally = (number: number, what: string): string[] => (number > 0 ? [`  ${what}: ${number}`] : []);
  const closed = about("closed").map(({ file, text }) => `  ${file}: ${text}`);
  return [
    `Imported ${count(pages, "page")}, ${count(attachments, "attachment")} and ${count(users, "user")}${commits > 0 ? `, in ${commits} commits` : ""}.`,
    ...(closed.length > 0
      ? ["Only admins may read the wiki until you settle this and remove `admins_only` from gatefold.yml:", ...closed]
      : [`${count(publicPages, "page")} can be read without signing in.`]),
    `Read ${join(output, REPORT_FILE)}, which is not published.`,
    ...tally(about("damaged").length, "damaged files"),
    ...tally(about("access").length, "notes on access"),
    ...tally(about("unconverted").length, "macros and other markup left as source"),
    ...tally(toInvite.length, `people who need an invitation (\`${INVITE_COMMAND}\`)`),
    ...tally(errors.length, "errors to mend before it builds"),
  ];
}
