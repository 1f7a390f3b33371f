import type { Command } from "commander";
import { addUserAdd } from "./user/add.js";
import { addUserDisable } from "./user/disable.js";
import { addUserInvite } from "./user/invite.js";
import { addUserList } from "./user/list.js";
import { addUserPasswd } from "./user/passwd.js";
import { addUserRemove } from "./user/remove.js";
import { addUserSignout } from "./user/signout.js";

/** In the order of --help. */
const SUBCOMMANDS = [
  addUserAdd,
  addUserInvite,
  addUserPasswd,
  addUserDisable,
  addUserSignout,
  addUserRemove,
  addUserList,
];

export function addUser(program: Command): void {
  const user = program
    .command("user")
    .summary("add, invite, disable and list users, and set their passwords")
    .description("Edit _users.yml, keeping its comments and layout.");
  for (const add of SUBCOMMANDS) add(user);
}
