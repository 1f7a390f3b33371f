import type { Command } from "commander";
import { defineUserAddCommand } from "./user/add.js";
import { defineUserDisableCommand } from "./user/disable.js";
import { defineUserImportCommand } from "./user/import.js";
import { defineUserInviteCommand } from "./user/invite.js";
import { defineUserListCommand } from "./user/list.js";
import { defineUserPasswdCommand } from "./user/passwd.js";
import { defineUserRemoveCommand } from "./user/remove.js";
import { defineUserSignoutCommand } from "./user/signout.js";

/** In the order of --help. */
const SUBCOMMANDS = [
  defineUserAddCommand,
  defineUserInviteCommand,
  defineUserImportCommand,
  defineUserPasswdCommand,
  defineUserDisableCommand,
  defineUserSignoutCommand,
  defineUserRemoveCommand,
  defineUserListCommand,
];

export function defineUserCommand(program: Command): void {
  const user = program
    .command("user")
    .summary("add, invite, import, disable and list users, and set their passwords")
    .description("Edit _users.yml, keeping its comments and layout.");
  for (const define of SUBCOMMANDS) define(user);
}
