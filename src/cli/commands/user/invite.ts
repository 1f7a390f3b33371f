import type { Command } from "commander";
import { printable } from "../../../base/diagnostic.js";
import { formatMoment } from "../../../base/time.js";
import { changeFolder } from "../../../system/change-folder.js";
import { expiresOption, foldersOf, type InputFlags, inputOf, withInput } from "../../options/common.js";
import { printSecret } from "../../print-secret.js";
import { printNote } from "../../terminal.js";
import { type DetailFlags, newUserOf, withDetails } from "./user-options.js";

type Flags = InputFlags & DetailFlags & { readonly expires: number; readonly all?: boolean };

export function defineUserInviteCommand(user: Command): void {
  withDetails(withInput(user.command("invite [users...]")))
    .summary("print a link at which they choose their own password")
    .description("Add a user, or end the password of one, and print a link at which they choose a password, once.")
    .addOption(expiresOption())
    .option("--all", "invite everyone who has no password, invitation or provider login, as after an import")
    .action(run);
}

async function run(names: string[], flags: Flags, command: Command): Promise<void> {
  const isAlone = [names[0], flags.name, flags.email, flags.group].every((given) => given === undefined);
  if (flags.all ? !isAlone : names.length === 0) command.error("error: name one user, or give --all alone");
  if (names.length > 1 && (flags.name ?? flags.email)) command.error("error: --name and --email are for one user");
  if (flags.all) return inviteEveryone(flags);
  for (const name of names) await inviteOne(name, flags);
}

async function inviteOne(typed: string, flags: Flags): Promise<void> {
  const { inviteUser } = await import("../../../changes/users/invite.js");
  const { resolveOrQueueLinks } = await import("../../../deploy/unsent-links.js");
  const { expires } = flags;
  const { name, link, isNew, isLocalLink } = await changeFolder(inputOf(flags), (source) =>
    inviteUser(source, { ...newUserOf(typed, flags), expires, now: Date.now() }),
  );
  const news = isNew ? `Added ${name}.` : `Any password that ${name} had ends with the next build or deploy.`;
  const linkToSend = isLocalLink ? resolveOrQueueLinks(foldersOf(flags).state, [{ name, link, expires }])?.[0] : link;
  if (linkToSend) return printSecret(linkToSend, [news, `Send them this link. ${describeUse(flags)}`]);
  console.log(link);
  printNote(`${news} This link is for \`gatefold serve\` on this machine. ${describeUse(flags)}`);
  printNote("`gatefold deploy` will print the link to send, once the wiki has an address.");
}

async function inviteEveryone(flags: Flags): Promise<void> {
  const { inviteAll } = await import("../../../changes/users/invite.js");
  const { invited } = await changeFolder(inputOf(flags), (source) =>
    inviteAll(source, { expires: flags.expires, now: Date.now() }),
  );
  if (invited.length === 0) return printNote("Nobody needs an invitation.");
  const rows = invited.map(({ link, name, email }) => [link, name, email].map(printable).join("\t"));
  printSecret(rows.join("\n"), [`Send each person their own link. ${describeUse(flags)}`]);
}

function describeUse({ expires }: Flags): string {
  return `It lets them choose a password, once, until ${formatMoment(expires)}.`;
}
