import { text } from "node:stream/consumers";
import { type Command, Option } from "commander";
import type { HookOptions } from "../../hooks/pre-receive.js";
import { HOSTS, type HostName, pusherAt } from "../../hooks/pusher.js";
import { describeError } from "../describe.js";
import { describeViolations } from "../describe-violations.js";
import { withPushGuardOptions } from "../options/push-guard.js";
import { printLine, printWarning } from "../terminal.js";

type Flags = HookOptions & { readonly host: HostName };

export function defineHookCommand(program: Command): void {
  const hook = program.command("hook").summary("guard a git server's repository with a pre-receive hook");
  withHookOptions(hook.command("install"))
    .description("Write the hook into a bare repository. Run it on the server, as the user who owns the repository.")
    .argument("<repository>", "the bare repository that people push to")
    .option("--branch <name>", "the branch that is published (default: the repository's own default)")
    .action(install);
  withHookOptions(hook.command("print"))
    .description("Print the hook, for a server that has its own way to install one.")
    .requiredOption("--branch <name>", "the branch that is published")
    .action(async (flags: Flags) => {
      const { hookScript } = await import("../../hooks/install.js");
      process.stdout.write(hookScript(flags.host, flags));
    });
  withHookOptions(hook.command("run"))
    .description("Judge a push. This is what the hook runs.")
    .requiredOption("--branch <name>", "the branch that is published")
    .action(run);
}

function withHookOptions(command: Command): Command {
  return withPushGuardOptions(command)
    .addOption(
      new Option("--host <kind>", "what says who is pushing").choices(Object.keys(HOSTS)).makeOptionMandatory(),
    )
    .option(
      "--input <dir>",
      "the wiki's folder in the repository (default: content/ if it holds a gatefold.yml, else the top)",
    )
    .option("--bootstrap <name>", "who may push while the branch is missing, has errors or names no admins")
    .option("--open-branches", "let any user push anything to the other branches, to propose it");
}

async function install(repository: string, flags: Flags): Promise<void> {
  const { installHook } = await import("../../hooks/install.js");
  const { file, branch, warnings } = installHook(repository, flags.host, flags);
  printLine(`Wrote ${file}. The rules on ${branch} now judge every push.`);
  for (const warning of warnings) printWarning(warning);
}

async function run(flags: Flags): Promise<void> {
  const refuse = (message: string): void => {
    // GitLab shows only the lines with this mark on its own pages.
    console.error(flags.host === "gitlab" ? message.replace(/^/gm, "GL-HOOK-ERR: ") : message);
    process.exitCode = 1;
  };
  try {
    const { reviewRefUpdates } = await import("../../hooks/pre-receive.js");
    const updates = await text(process.stdin);
    const violations = await reviewRefUpdates({ folder: "." }, updates, pusherAt(flags.host, process.env), flags);
    if (violations.length > 0) refuse(describeViolations(violations));
  } catch (error) {
    refuse(describeError(error));
  }
}
