import { type Command, InvalidArgumentError } from "commander";
import type { SiteAddress } from "../../model/settings.js";
import { parseSiteAddress } from "../../model/site-address.js";
import { claimFolder } from "../../system/generated-folder.js";
import { describeSize } from "../describe.js";
import { timeOption } from "../options/at.js";
import { type InputFlags, inputOf, withInput } from "../options/common.js";
import { printGrouped, printLine, withProgress } from "../terminal.js";

type Flags = InputFlags & {
  readonly as: string;
  readonly output?: string;
  readonly url?: SiteAddress;
  readonly time?: string;
};

const DEFAULT_OUTPUT = ".gatefold/export";

export function defineExportCommand(program: Command): void {
  withInput(program.command("export"))
    .summary("write a plain static site of what one visitor may read")
    .description(
      "Write a plain static site, with search, of what one visitor may read. It needs no worker, and so has no gate:\n" +
        "whoever can fetch it reads all of it.",
    )
    .requiredOption("--as <name>", "a user, or anonymous")
    .option("--output <dir>", `a new or empty folder, or an earlier export (default: ${DEFAULT_OUTPUT}/)`)
    .option(
      "--url <url>",
      "where it will be served, such as https://acme.github.io/wiki (default: the wiki's url)",
      address,
    )
    .addOption(timeOption())
    .action(async (flags: Flags) => {
      const { exportWiki } = await import("../../publish/export/export.js");
      const { writeExport } = await import("../../publish/export/folder.js");
      const exported = await withProgress((progress) =>
        exportWiki(inputOf(flags), flags.as, { progress, address: flags.url, when: flags.time }),
      );
      if (flags.output === undefined) claimFolder(".gatefold", "--output");
      const output = flags.output ?? DEFAULT_OUTPUT;
      await writeExport(output, exported.files);
      printGrouped(exported.site.warnings);
      const where = `${exported.site.wiki.settings.basePath}/`;
      printLine(`Exported ${describeSize(exported)} as ${flags.as} to ${output}, to be served at ${where}`);
    });
}

function address(text: string): SiteAddress {
  const url = parseSiteAddress(text);
  if (!url) throw new InvalidArgumentError("Give a plain address such as https://acme.github.io/wiki.");
  return url;
}
