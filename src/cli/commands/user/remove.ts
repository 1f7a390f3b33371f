import type { Command } from "commander";
import { changeFolder } from "../../../system/change-folder.js";
import { type InputFlags, inputOf, withInput } from "../../options/common.js";
import { printLine } from "../../terminal.js";
import { printEndedAccess } from "./print-ended-access.js";

export function defineUserRemoveCommand(user: Command): void {
  withInput(user.command("remove <user>"))
    .summary("delete a user")
    .description("Delete a user and take them out of groups. If rules still name them, they are disabled instead.")
    .action(run);
}

async function run(typed: string, flags: InputFlags): Promise<void> {
  const { removeUser } = await import("../../../changes/users/remove.js");
  const { mountingForChange } = await import("../../../publish/broken-mounts.js");
  const removed = await changeFolder(inputOf(flags), (source) =>
    removeUser(mountingForChange(source).source(source), { name: typed }),
  );
  const { name, isDeleted, groupsLeft, blocksProviders, hasUnreadMount, mentions, sharesError } = removed;
  if (sharesError) throw sharesError;
  printLine(isDeleted ? `Removed ${name}.` : `Disabled ${name} and deleted their password.`);
  if (groupsLeft.length > 0) printLine(`Took them out of ${groupsLeft.join(", ")}.`);
  if (blocksProviders) printLine("Their entry stays, so that no provider lets them in as a stranger.");
  else if (hasUnreadMount) printLine("Their entry stays, because a mount that cannot be read here may name them.");
  else if (mentions.length > 0) {
    printLine("Their entry stays, because these lines still name them:");
    for (const place of new Set(mentions.map(({ file, line }) => `${file}:${line}`))) printLine(`  ${place}`);
    printLine("To delete the entry, change those lines and run this again.");
  }
  printEndedAccess(removed);
}
