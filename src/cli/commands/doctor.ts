import type { Command } from "commander";
import { count } from "../../base/plain-text.js";
import type { Finding } from "../../doctor/finding.js";
import { type FormatFlags, formatOption, type InputFlags, inputOf, siteAddress, withInput } from "../options/common.js";
import { printJson, printLine } from "../terminal.js";

type Flags = InputFlags & FormatFlags & { readonly url?: URL };

const LEVEL_WIDTH = "warning".length;

export function defineDoctorCommand(program: Command): void {
  withInput(program.command("doctor"))
    .summary("check the set-up, and say how to mend it")
    .description(
      "Check versions, git, secrets, sign-in providers, mail, the editor's token, the workflow and Cloudflare's plan.\n" +
        "It changes nothing in the wiki, its output or its state, and reaches only what the settings or --url name.\n" +
        "Exits with 1 if it finds a problem.",
    )
    .option("--url <url>", "also check the site that runs at this address: HTTPS, cookies and the proof", siteAddress)
    .addOption(formatOption())
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const { examine } = await import("../../doctor/examine.js");
  const all: (Finding & { readonly topic: string })[] = [];
  for await (const { topic, findings } of examine(inputOf(flags), flags.url)) {
    all.push(...findings.map((finding) => ({ topic, ...finding })));
    if (flags.format === "text") printTopic(topic, findings);
  }
  const countOf = (level: Finding["level"]): number => all.filter((finding) => finding.level === level).length;
  const ok = countOf("problem") === 0;
  process.exitCode = ok ? 0 : 1;
  if (flags.format === "json") printJson({ ok, findings: all });
  else console.log(`\nFound ${count(countOf("problem"), "problem")} and ${count(countOf("warning"), "warning")}.`);
}

function printTopic(topic: string, findings: readonly Finding[]): void {
  printLine(topic);
  for (const finding of findings) {
    printLine(`  ${finding.level.padEnd(LEVEL_WIDTH)}  ${finding.text}`);
    if (finding.level !== "ok") printLine(`  ${"".padEnd(LEVEL_WIDTH)}  fix: ${finding.fix}`);
  }
}
