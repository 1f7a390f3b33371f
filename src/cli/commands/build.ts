import type { Command } from "commander";
import { foldersOf, type OutputFlags, withOutput } from "../options/common.js";
import { buildAndReport } from "../print-build.js";

export function defineBuildCommand(program: Command): void {
  withOutput(program.command("build"))
    .summary("write the assets, the worker and manifest.json")
    .description("Write the assets, the worker and manifest.json, all or nothing. A running `serve` takes them up.")
    .action(async (flags: OutputFlags) => {
      await buildAndReport(foldersOf(flags));
    });
}
