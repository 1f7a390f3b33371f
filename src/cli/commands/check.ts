import type { Command } from "commander";
import { type Diagnostic, WikiError } from "../../base/diagnostic.js";
import { count } from "../../base/plain-text.js";
import type { BuildSummary } from "../../publish/build.js";
import { describeSize } from "../describe.js";
import { type FormatFlags, formatOption, type InputFlags, inputOf, withInput } from "../options/common.js";
import { type MountFlags, mountOptionsOf, withMountOptions } from "../options/mounts.js";
import { printDiagnostics, printGrouped, printJson, withProgress } from "../terminal.js";

export function defineCheckCommand(program: Command): void {
  withMountOptions(withInput(program.command("check")))
    .summary("report every error and warning, and write nothing")
    .description("Report everything that `build` would, and write nothing. Exits with 1 if there are errors.")
    .option("--all", "list every warning; otherwise many are grouped by kind")
    .addOption(formatOption())
    .action(async (flags: InputFlags & MountFlags & FormatFlags & { readonly all?: boolean }) => {
      const { summary, diagnostics } = await inspect(flags);
      const errors = diagnostics.filter(({ severity }) => severity === "error").length;
      const warnings = diagnostics.length - errors;
      process.exitCode = errors > 0 ? 1 : 0;
      if (flags.format === "json") return printJson({ ok: errors === 0, errors, warnings, diagnostics });
      (flags.all ? printDiagnostics : printGrouped)(diagnostics);
      console.log(
        `${summary ? `${describeSize(summary)}: ` : ""}${count(errors, "error")}, ${count(warnings, "warning")}.`,
      );
    });
}

async function inspect(
  flags: InputFlags & MountFlags,
): Promise<{ summary?: BuildSummary; diagnostics: readonly Diagnostic[] }> {
  const { check } = await import("../../publish/build.js");
  const mounts = mountOptionsOf(flags);
  try {
    const summary = await withProgress((progress) => check(inputOf(flags), progress, mounts));
    return { summary, diagnostics: summary.warnings };
  } catch (error) {
    if (error instanceof WikiError) return { diagnostics: error.diagnostics };
    throw error;
  }
}
