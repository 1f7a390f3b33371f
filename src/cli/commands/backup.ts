import type { Command } from "commander";
import { foldersOf, type OutputFlags, withOutput } from "../options/common.js";
import { printLine } from "../terminal.js";

export function defineBackupCommand(program: Command): void {
  withOutput(program.command("backup <folder>"))
    .summary("copy the state of `serve`, even while it runs")
    .description(
      "Copy the signing key, passwords, sign-outs and audit trail to a new folder, which `serve --state` takes as it is.",
    )
    .action(async (folder: string, flags: OutputFlags) => {
      const { backUp } = await import("../../serve/backup.js");
      const { state } = foldersOf(flags);
      await backUp(state, folder, console.error);
      printLine(`Copied ${state} to ${folder}. Guard it as you do the original.`);
    });
}
