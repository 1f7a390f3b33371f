import type { Command } from "commander";
import { formatTable } from "../../../base/plain-text.js";
import type { ListedUser } from "../../../changes/users/list.js";
import { folderSource } from "../../../system/folder-source.js";
import { type FormatFlags, formatOption, type InputFlags, inputOf, withInput } from "../../options/common.js";
import { printJson, printLine } from "../../terminal.js";

export function defineUserListCommand(user: Command): void {
  withInput(user.command("list"))
    .summary("list the users and their groups")
    .description("List the users and their groups. Password hashes are never shown.")
    .addOption(formatOption())
    .action(run);
}

async function run(flags: InputFlags & FormatFlags): Promise<void> {
  const { listUsers } = await import("../../../changes/users/list.js");
  const users = listUsers(folderSource(inputOf(flags)));
  if (flags.format === "json") printJson({ users });
  else if (users.length === 0) printLine("There are no users. `gatefold user add NAME` adds one.");
  else console.log(formatTable([["USER", "NAME", "SIGN-IN", "GROUPS", "EMAILS"], ...users.map(rowOf)]));
}

function rowOf({ name, displayName, disabled, hasPassword, invited, groups, emails, dates }: ListedUser): string[] {
  const signIn = disabled ? "disabled" : hasPassword ? "password" : invited ? "invited" : "no password";
  return [
    name,
    displayName,
    dates ? `${signIn} (account ${dates})` : signIn,
    groups.join(", ") || "-",
    emails.join(", ") || "-",
  ];
}
