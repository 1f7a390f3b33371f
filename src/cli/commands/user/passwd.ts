import type { Command } from "commander";
import { changeFolder } from "../../../system/change-folder.js";
import { folderSource } from "../../../system/folder-source.js";
import { TAKES_EFFECT } from "../../describe.js";
import { type InputFlags, inputOf, withInput } from "../../options/common.js";
import { printLine, printWarning } from "../../terminal.js";
import { HOW_PASSWORDS_ARE_READ, withPasswordOption } from "./user-options.js";

export function defineUserPasswdCommand(user: Command): void {
  withPasswordOption(withInput(user.command("passwd <user>")))
    .summary("set a password")
    .description(`Set a password, and end that user's sessions.\n${HOW_PASSWORDS_ARE_READ}`)
    .action(run);
}

async function run(name: string, flags: InputFlags): Promise<void> {
  const { setPassword } = await import("../../../changes/users/password.js");
  const { Roster } = await import("../../../changes/users/roster.js");
  const { readPasswordHash } = await import("./password-prompt.js");
  // The password is asked for outside the lock, and only if the user exists.
  const user = new Roster(folderSource(inputOf(flags))).require(name);
  const passwordHash = await readPasswordHash(user.name);
  await changeFolder(inputOf(flags), (source) => setPassword(source, { name, passwordHash }));
  printLine(`Changed the password of ${user.name}. ${TAKES_EFFECT}`);
  if (user.disabled) printWarning(`${user.name} is disabled; to let them in, delete \`disabled\` in ${user.at.file}`);
}
