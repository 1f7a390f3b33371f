import type { Command } from "commander";
import { folderSource } from "../../../system/folder-source.js";
import { foldersOf, inputOf, type LiveFlags, withLiveOptions } from "../../options/common.js";
import { printLine } from "../../terminal.js";

export function defineUserSignoutCommand(user: Command): void {
  withLiveOptions(user.command("signout <user-or-email>"))
    .summary("sign someone out everywhere, with no build")
    .description("End all their sessions on the running site. They can sign in again.")
    .action(run);
}

async function run(nameOrEmail: string, flags: LiveFlags): Promise<void> {
  const { Roster } = await import("../../../changes/users/roster.js");
  const { withLiveSite } = await import("../../../serve/live-site.js");
  const { signOutEverywhere } = await import("../../../serve/live-commands.js");
  const user = new Roster(folderSource(inputOf(flags))).findByNameOrEmail(nameOrEmail);
  const site = { ...foldersOf(flags), url: flags.url };
  await withLiveSite(site, (send) => signOutEverywhere(send, user ?? nameOrEmail), console.error);
  const name = user?.name ?? nameOrEmail;
  printLine(`Signed ${name} out everywhere. They can sign in again; \`gatefold user disable\` stops that.`);
}
