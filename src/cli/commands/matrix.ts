import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { type Command, Option } from "commander";
import type { MatrixQuery } from "../../policy/matrix-query.js";
import { errorCode } from "../../system/error-code.js";
import { type AtFlags, atOption, openWikiAt, timeOption } from "../options/at.js";
import { collect, type FormatFlags, formatOption, rightOption, withInput } from "../options/common.js";

export function defineMatrixCommand(program: Command): void {
  const by = new Option("--by <what>", "list by page, or by each user, group or email pattern");
  withInput(program.command("matrix"))
    .summary("list who may do what, for audits")
    .description("List who may do what. --user, --group, --email and --page may each be repeated.")
    .addOption(by.choices(["page", "user", "group", "email"]).default("page"))
    .option("--user <name>", "only this user, or `anonymous` or `signed-in`", collect)
    .option("--group <name>", "only what being in this group gives", collect)
    .option("--email <address>", "only this address or *@domain", collect)
    .option("--page <name or glob>", "only these pages and files", collect)
    .addOption(rightOption("only this right"))
    .option("--sections", "list restricted sections too")
    .option("--attachments", "list attachments too")
    .addOption(atOption())
    .addOption(timeOption())
    .addOption(formatOption("csv"))
    .action(async (flags: AtFlags & FormatFlags & MatrixQuery) => {
      const { queryMatrix } = await import("../../policy/matrix-query.js");
      const { asCsv, asJson, asText } = await import("../../policy/matrix-formats.js");
      const { wiki, revision, time } = await openWikiAt(flags);
      const format = flags.format === "csv" ? asCsv : flags.format === "json" ? asJson : asText;
      // Piece by piece, since the matrix of a large wiki does not fit in a string.
      const pieces = Readable.from(format({ ...(await queryMatrix(wiki, flags, time)), revision }));
      await pipeline(pieces, process.stdout, { end: false }).catch((error) => {
        if (errorCode(error) !== "EPIPE") throw error;
      });
    });
}
