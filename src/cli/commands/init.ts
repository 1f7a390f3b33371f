import { type Command, Option } from "commander";
import { printable } from "../../base/diagnostic.js";
import { count } from "../../base/plain-text.js";
import type { SiteChoice } from "../../init/choose-site.js";
import { DEFAULT_PRESET, PRESETS, type Preset } from "../../init/presets.js";
import { isRuleRole, roleOf } from "../../model/file-roles.js";
import { shellWord } from "../../system/shell.js";
import { type InputFlags, inputOf, withInput } from "../options/common.js";
import { printDiagnostics, withProgress } from "../terminal.js";
import { printSites, withSiteOptions } from "./init/other-tool.js";
import { addWorkflows, isForMount, type WorkflowFlags, withWorkflowOptions } from "./init/workflows.js";

export function defineInitCommand(program: Command): void {
  const presets = Object.entries(PRESETS).map(([name, { summary }]) => `  ${name.padEnd(11)}${summary}`);
  withWorkflowOptions(withSiteOptions(withInput(program.command("init"))))
    .summary("make a wiki, or adopt the folder as it is")
    .description("Make a wiki, or adopt the folder as it is. Only `strict` changes a file that exists: gatefold.yml.")
    .addOption(new Option("--preset <name>", "the rules to start from").choices(Object.keys(PRESETS)))
    .option("--strict", "accept only known keys and blocks, and list those that the wiki uses")
    .option("--no-strict", "do not ask or suggest that")
    .addHelpText("after", `\nPresets:\n${presets.join("\n")}\nWith none, ${DEFAULT_PRESET.summary}.`)
    .action(run);
}

async function run(
  flags: InputFlags & WorkflowFlags & SiteChoice & { readonly preset?: string; readonly strict?: boolean },
  command: Command,
): Promise<void> {
  if (isForMount(flags, command)) return addWorkflows(flags.input ?? ".", flags);
  const { errorsIn, init } = await import("../../init/init.js");
  const preset = flags.preset === undefined ? undefined : PRESETS[flags.preset];
  const before = await withProgress((progress) => init(inputOf(flags), { ...flags, preset }, progress));
  const { created, leftOut } = before;
  const rules = created.length > 0 ? (preset ?? DEFAULT_PRESET) : undefined;
  console.log(rules ? `Created ${created.join(", ")}.\nRules: ${rules.summary}.` : "This is a wiki already.");
  printSites(before);
  await addWorkflows(inputOf(flags), flags);
  // The names in use cannot be told from the names of people until the rule files can be read.
  const hasRules = before.errors.every(({ file }) => !isRuleRole(roleOf(file)));
  const { offerStrict } = await import("./init/strict.js");
  const isChanged = hasRules && (await offerStrict(inputOf(flags), flags.strict));
  const errors = isChanged ? await withProgress((progress) => errorsIn(inputOf(flags), progress)) : before.errors;

  printDiagnostics([
    ...before.proposals,
    ...leftOut.map((error) => ({ ...error, severity: "warning" as const })),
    ...errors,
  ]);
  if (leftOut.length > 0) {
    const files = count(new Set(leftOut.map(({ file }) => file)).size, "file");
    console.error(`Left out ${files} that would not build; see \`ignore\` in gatefold.yml.`);
  }
  if (errors.length > 0) {
    console.error(
      `Mend ${count(errors.length, "error")}, then run \`gatefold ${flags.strict && !isChanged ? "init --strict" : "check"}\`.`,
    );
    process.exitCode = 1;
  } else console.log(`\nNext:\n${nextCommands(flags, rules).join("\n")}`);
}

function nextCommands({ input }: InputFlags, preset: Preset | undefined): string[] {
  const [group] = Object.keys(preset?.groups ?? {});
  const steps = [
    [`user invite NAME${group ? ` --group ${group}` : ""}`, "let someone in"],
    ["dev", "preview while you write, as any user"],
    ["serve", "serve it from this machine"],
    ["deploy", "or publish it on Cloudflare"],
  ] as const;
  const where = input === undefined ? "" : ` --input ${shellWord(input)}`;
  const width = Math.max(...steps.map(([command]) => command.length)) + where.length;
  return steps.map(([command, purpose]) => printable(`  gatefold ${(command + where).padEnd(width)}  # ${purpose}`));
}
