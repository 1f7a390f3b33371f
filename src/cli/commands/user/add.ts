import type { Command } from "commander";
import { changeFolder } from "../../../system/change-folder.js";
import { folderSource } from "../../../system/folder-source.js";
import { TAKES_EFFECT } from "../../describe.js";
import { type InputFlags, inputOf, withInput } from "../../options/common.js";
import { printLine } from "../../terminal.js";
import {
  type DetailFlags,
  HOW_PASSWORDS_ARE_READ,
  newUserOf,
  withDetails,
  withPasswordOption,
} from "./user-options.js";

type Flags = InputFlags & DetailFlags & { readonly password: boolean };

export function defineUserAddCommand(user: Command): void {
  withDetails(withPasswordOption(withInput(user.command("add <user>"))))
    .summary("add a user")
    .description(`Add a user with a password.\n${HOW_PASSWORDS_ARE_READ}`)
    .option("--no-password", "for someone who signs in through a provider, or for a script's token")
    .action(run);
}

async function run(name: string, flags: Flags): Promise<void> {
  const { addUser, checkNewUser } = await import("../../../changes/users/add.js");
  const { Roster } = await import("../../../changes/users/roster.js");
  const { readPasswordHash } = await import("./password-prompt.js");
  const user = newUserOf(name, flags);
  // The password is asked for outside the lock, and only if the rest is right.
  checkNewUser(new Roster(folderSource(inputOf(flags))), user);
  const passwordHash = flags.password ? await readPasswordHash(user.name) : undefined;
  const { listedIn } = await changeFolder(inputOf(flags), (source) => addUser(source, { ...user, passwordHash }));
  printLine(`Added ${user.name} to ${listedIn.join(", ")}. ${TAKES_EFFECT}`);
}
