// Options that several subcommands of `user` take.
import type { Command } from "commander";
import type { NewUser } from "../../../changes/users/add.js";
import { collect } from "../../options/common.js";

export type DetailFlags = { readonly name?: string; readonly email?: string[]; readonly group?: string[] };

export const HOW_PASSWORDS_ARE_READ =
  "At a terminal the password is asked for twice, without echo. Otherwise it is the first line of standard input.";

export function withPasswordOption(command: Command): Command {
  return command.option(
    "--password-stdin",
    "read the password from standard input (the default when that is not a terminal)",
  );
}

export function withDetails(command: Command): Command {
  return command
    .option("--name <text>", "the name that the wiki shows")
    .option("--email <address>", "an email address; may be repeated", collect)
    .option("--group <group>", "a group to join; may be repeated", collect);
}

export function newUserOf(name: string, flags: DetailFlags): NewUser {
  return { name: name.normalize("NFC"), displayName: flags.name, emails: flags.email, groups: flags.group };
}
