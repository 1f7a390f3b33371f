import { type Command, InvalidArgumentError } from "commander";
import { claimPrincipal, type Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import type { VisitorFlags } from "../../policy/visitor-flags.js";
import { type AtFlags, atOption, openWikiAt, timeOption } from "../options/at.js";
import { collect, type FormatFlags, formatOption, rightOption, withInput } from "../options/common.js";
import { printJson } from "../terminal.js";

type Flags = AtFlags & FormatFlags & VisitorFlags & { readonly right: Right };

export function defineExplainCommand(program: Command): void {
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
    .addOption(timeOption())
    .addOption(formatOption())
    .action(async (page: string, flags: Flags, command: Command) => {
      if ([flags.as, flags.email, flags.claim, flags.share].every((flag) => flag === undefined)) {
        command.error("error: say who the visitor is, with --as, --email, --claim or --share");
      }
      const { explain } = await import("../../policy/explain.js");
      const { formatExplanation } = await import("../../policy/explain-text.js");
      const { wiki, time } = await openWikiAt(flags);
      const explained = await explain(wiki, page, flags.right, flags, time);
      if (flags.format === "json") printJson(explained);
      else console.log(formatExplanation(explained));
    });
}

function collectClaim(text: string, earlier: Principal[] = []): Principal[] {
  const [, provider, name, value] = /^([^:]+):([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!provider || !name || !value) throw new InvalidArgumentError("Write it like corp:groups=people-ops.");
  return [...earlier, claimPrincipal(provider, name, value)];
}
