// Options of the commands that change who has access.
import { type Command, Option } from "commander";
import { type InputFlags, withInput } from "./common.js";

export type ChangeFlags = InputFlags & { readonly dryRun?: boolean; readonly yes?: boolean };

export function withChangeOptions(command: Command): Command {
  return withInput(command)
    .option("--dry-run", "show what would change, and write nothing")
    .option("--yes", "at a terminal, do not ask before access is widened");
}

export function untilOption(): Option {
  return new Option(
    "--until <when>",
    "the last day, or a moment, in the wiki's time zone, or how long: 2027-01-31, 30d",
  );
}
