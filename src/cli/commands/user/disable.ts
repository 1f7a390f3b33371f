import type { Command } from "commander";
import { changeFolder } from "../../../system/change-folder.js";
import { type InputFlags, inputOf, withInput } from "../../options/common.js";
import { printLine, printWarning } from "../../terminal.js";
import { printEndedAccess } from "./print-ended-access.js";

export function defineUserDisableCommand(user: Command): void {
  withInput(user.command("disable <user-or-email>"))
    .summary("end every way in, for someone who leaves")
    .description("End their cookies, passwords, provider sign-ins, tokens and share links. Rules may still name them.")
    .action(run);
}

async function run(typed: string, flags: InputFlags): Promise<void> {
  const { disableUser } = await import("../../../changes/users/disable.js");
  const nameOrEmail = typed.normalize("NFC");
  const disabled = await changeFolder(inputOf(flags), (source) => disableUser(source, { nameOrEmail }));
  const { name, isNew, isUnknownToProviders, sharesError } = disabled;
  if (sharesError) throw sharesError;
  if (isNew) printLine(`No user has ${name}, so it now has a disabled entry, which keeps it out.`);
  else printLine(`Disabled ${name} and deleted their password.`);
  if (isUnknownToProviders) {
    printWarning(
      `${name} has no emails or logins, so a provider's sign-in is not known to be theirs; disable their address too`,
    );
  }
  printEndedAccess(disabled);
}
