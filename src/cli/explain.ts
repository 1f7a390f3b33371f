import { type Command, InvalidArgumentError, Option } from "commander";
import { claimPrincipal, type Principal } from "../acl/membership.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import type { VisitorFlags } from "../policy/visitor-flags.js";
import type { Opened } from "../system/open-wiki.js";
import { formatOption, type InputFlags, inputOf, withInput } from "./options.js";
import { printDiagnostics } from "./terminal.js";

export type AtFlags = InputFlags & { readonly at?: string; readonly format: string };
type Flags = AtFlags & VisitorFlags & { readonly right: Right };

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function addExplain(program: Command): void {
  withInput(program.command("explain"))
    .summary("say whether someone may do something to a page, and why")
    .description("Show the decision, the rule that made it, the groups that made it match and the rules passed over.")
    .argument("<page>", "a page's name or an attachment's path")
    .option("--as <name>", "a user, a group, an email address, `anonymous` or `signed-in`")
    .addOption(rightOption("the right in question").default("read"))
    .option("--trusted", "signed in by HTTP Basic")
    .option("--email <address>", "with this verified address; may be repeated", collect)
    .option("--claim <provider:name=value>", "with this claim from a provider; may be repeated", collectClaim)
    .option("--share <id>", "holding this share link; may be repeated", collect)
    .addOption(atOption())
    .addOption(formatOption())
    .action(async (page: string, flags: Flags, command: Command) => {
      if ([flags.as, flags.email, flags.claim, flags.share].every((flag) => flag === undefined)) {
        command.error("error: say who the visitor is, with --as, --email, --claim or --share");
      }
      const { explain } = await import("../policy/explain.js");
      const { formatExplanation } = await import("../policy/explain-text.js");
      const explained = await explain((await open(flags)).wiki, page, flags.right, flags);
      console.log(flags.format === "json" ? JSON.stringify(explained, null, 2) : formatExplanation(explained));
    });
}

export function rightOption(description: string): Option {
  return new Option("--right <right>", description).choices(RIGHTS);
}

export function atOption(): Option {
  return new Option("--at <when>", "as it was at a git revision, or on a date such as 2026-03-31");
}

export async function open(flags: AtFlags): Promise<Opened> {
  const { openWiki } = await import("../system/open-wiki.js");
  const opened = openWiki(inputOf(flags), flags.at);
  printDiagnostics(opened.unmet.map((error) => ({ ...error, severity: "warning" })));
  printDiagnostics(opened.wiki.source.warnings ?? []);
  return opened;
}

function collectClaim(text: string, earlier: Principal[] = []): Principal[] {
  const [, provider, name, value] = /^([^:]+):([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!provider || !name || !value) throw new InvalidArgumentError("Write it like corp:groups=people-ops.");
  return [...earlier, claimPrincipal(provider, name, value)];
}
