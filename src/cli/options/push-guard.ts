import type { Command } from "commander";

/** The options that `guard` and `hook` share. */
export function withPushGuardOptions(command: Command): Command {
  return withMountedOptions(withPusherOptions(command));
}

export function withPusherOptions(command: Command): Command {
  return command
    .option("--editor <name>", "the user that the browser editor pushes as; its commits name whose they are")
    .option("--trusted", "count pushers as `trusted`, like visitors who sign in by HTTP Basic");
}

export function withMountedOptions(command: Command): Command {
  return command
    .option("--outer <address>", "for a mounted repository: the wiki's own, with #BRANCH if it is not the default")
    .option("--mount <folder>", "for a mounted repository: its folder in the wiki");
}
