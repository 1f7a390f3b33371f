import type { Command } from "commander";
import { type Diagnostic, printable } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import { formatMoment } from "../base/time.js";
import type { NewUser } from "../changes/users/add.js";
import type { Removal } from "../changes/users/remove.js";
import { subjectsOf } from "../format/session-subjects.js";
import { type LiveFlags, withLiveOptions } from "./audit.js";
import { foldersOf, formatOption, type InputFlags, inputOf, withInput } from "./options.js";
import { expiresOption, printSecret } from "./share.js";
import { count, printDiagnostics } from "./terminal.js";

type AddFlags = InputFlags & { readonly name?: string; readonly email?: string[]; readonly group?: string[] };

type InviteFlags = AddFlags & { readonly expires: number; readonly all?: boolean };

const HOW_PASSWORDS_ARE_READ =
  "At a terminal the password is asked for twice, without echo. Otherwise it is the first line of standard input.";
const TAKES_EFFECT = "This takes effect with the next build or deploy.";

export function addUser(program: Command): void {
  const user = program.command("user").summary("add, invite, disable and list users, and set their passwords");
  user.description("Edit _users.yml, keeping its comments and layout.");
  const withPassword = (command: Command, summary: string, description: string): Command =>
    withInput(command)
      .summary(summary)
      .description(`${description}\n${HOW_PASSWORDS_ARE_READ}`)
      .option("--password-stdin", "read the password from standard input (the default when that is not a terminal)");
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

  const withDetails = (command: Command): Command =>
    command
      .option("--name <text>", "the name that the wiki shows")
      .option("--email <address>", "an email address; may be repeated", collect)
      .option("--group <group>", "a group to join; may be repeated", collect);

  withDetails(withPassword(user.command("add <user>"), "add a user", "Add a user with a password."))
    .option("--no-password", "for someone who signs in through a provider, or for a script's token")
    .action(add);
  withDetails(withInput(user.command("invite [users...]")))
    .summary("print a link at which they choose their own password")
    .description("Add a user, or end the password of one, and print a link at which they choose a password, once.")
    .addOption(expiresOption())
    .option("--all", "invite everyone who has no password, invitation or provider login, as after an import")
    .action((names: string[], flags: InviteFlags, command: Command) => {
      const isAlone = [names[0], flags.name, flags.email, flags.group].every((given) => given === undefined);
      if (flags.all ? !isAlone : names.length === 0) command.error("error: name one user, or give --all alone");
      if (names.length > 1 && (flags.name ?? flags.email)) command.error("error: --name and --email are for one user");
      return flags.all ? inviteEveryone(flags) : invite(names, flags);
    });
  withPassword(user.command("passwd <user>"), "set a password", "Set a password, and end that user's sessions.").action(
    passwd,
  );
  withInput(user.command("disable <user-or-email>"))
    .summary("end every way in, for someone who leaves")
    .description("End their cookies, passwords, provider sign-ins, tokens and share links. Rules may still name them.")
    .action(disable);
  withLiveOptions(user.command("signout <user-or-email>"))
    .summary("sign someone out everywhere, with no build")
    .description("End all their sessions on the running site. They can sign in again.")
    .action(signOut);
  withInput(user.command("remove <user>"))
    .summary("delete a user")
    .description("Delete a user and take them out of groups. If rules still name them, they are disabled instead.")
    .action(remove);
  withInput(user.command("list"))
    .summary("list the users and their groups")
    .description("List the users and their groups. Password hashes are never shown.")
    .addOption(formatOption())
    .action(list);
}

const say = (line: string): void => console.log(printable(line));
const warn = (text: string): void => console.error(printable(`warning: ${text}`));

function newUser(name: string, { name: displayName, email: emails = [], group: groups = [] }: AddFlags): NewUser {
  return { name: name.normalize("NFC"), displayName, emails, groups };
}

async function add(name: string, flags: AddFlags & { readonly password: boolean }): Promise<void> {
  const { changeUsers, Roster } = await import("../changes/users/roster.js");
  const { addUser, checkNewUser } = await import("../changes/users/add.js");
  const { readPasswordHash } = await import("./password-prompt.js");
  const user = newUser(name, flags);
  checkNewUser(new Roster(inputOf(flags)), user);
  const more = new Map(flags.password ? [["password", await readPasswordHash(user.name, warn)]] : []);
  const files = await changeUsers(inputOf(flags), (roster) => addUser(roster, user, more));
  say(`Added ${user.name} to ${files.join(", ")}. ${TAKES_EFFECT}`);
}

async function invite(names: string[], flags: InviteFlags): Promise<void> {
  const { changeUsers } = await import("../changes/users/roster.js");
  const { inviteUser } = await import("../changes/users/invite.js");
  const { resolveOrQueueLink } = await import("../deploy/unsent-links.js");
  const { expires } = flags;
  for (const name of names) {
    const made = await changeUsers(inputOf(flags), (roster) => inviteUser(roster, newUser(name, flags), expires));
    const news = made.isNew
      ? `Added ${made.name}.`
      : `Any password that ${made.name} had ends with the next build or deploy.`;
    const link = made.lacksAddress
      ? resolveOrQueueLink(foldersOf(flags).state, { name: made.name, link: made.link, expires })
      : made.link;
    const use = `It lets them choose a password, once, until ${formatMoment(expires)}.`;
    if (link !== null) printSecret(link, [news, `Send them this link. ${use}`]);
    else {
      console.log(made.link);
      console.error(printable(`${news} This link is for \`gatefold serve\` on this machine. ${use}`));
      console.error("`gatefold deploy` will print the link to send, once the wiki has an address.");
    }
  }
}

async function inviteEveryone(flags: InviteFlags): Promise<void> {
  const { changeUsers } = await import("../changes/users/roster.js");
  const { inviteAll } = await import("../changes/users/invite.js");
  const made = await changeUsers(inputOf(flags), (roster) => inviteAll(roster, flags.expires));
  if (made.length === 0) return console.error("Nobody needs an invitation.");
  printSecret(made.map(({ link, name, email }) => [link, name, email].map(printable).join("\t")).join("\n"), [
    `Send each person their own link. It lets them choose a password, once, until ${formatMoment(flags.expires)}.`,
  ]);
}

async function passwd(name: string, flags: InputFlags): Promise<void> {
  const { changeUsers, deleteField, Roster, setField } = await import("../changes/users/roster.js");
  const { readPasswordHash } = await import("./password-prompt.js");
  const user = new Roster(inputOf(flags)).require(name);
  const hash = await readPasswordHash(user.name, warn);
  await changeUsers(inputOf(flags), (roster) => {
    const { draft, entry } = roster.open(roster.require(name).name);
    setField(draft, entry, "password", hash);
    deleteField(draft, entry, "invite");
    draft.save();
  });
  say(`Changed the password of ${user.name}. ${TAKES_EFFECT}`);
  if (user.disabled) warn(`${user.name} is disabled; to let them in, delete \`disabled\` in ${user.at.file}`);
}

async function disable(who: string, flags: InputFlags): Promise<void> {
  const { changeUsers } = await import("../changes/users/roster.js");
  const { disableUser } = await import("../changes/users/disable.js");
  const { name, isNew, shares, isUnrecognisable, errors } = await changeUsers(inputOf(flags), (roster) =>
    disableUser(roster, who.normalize("NFC")),
  );
  say(
    isNew
      ? `No user has ${name}, so it now has a disabled entry, which keeps it out.`
      : `Disabled ${name} and deleted their password.`,
  );
  if (isUnrecognisable)
    warn(
      `${name} has no emails or logins, so a provider's sign-in is not known to be theirs; disable their address too`,
    );
  reportEnd(name, shares, errors);
}

async function signOut(who: string, flags: LiveFlags): Promise<void> {
  const { Roster } = await import("../changes/users/roster.js");
  const { withLiveSite } = await import("../serve/live-site.js");
  const user = new Roster(inputOf(flags)).findByNameOrEmail(who);
  const form = new URLSearchParams({ user: user?.name ?? who });
  for (const subject of subjectsOf(user ?? { name: null, emails: [foldName(who)], logins: [] }))
    form.append("subject", subject);
  await withLiveSite({ ...foldersOf(flags), url: flags.url }, (ask) => ask("signout-user", form), console.error);
  say(`Signed ${user?.name ?? who} out everywhere. They can sign in again; \`gatefold user disable\` stops that.`);
}

async function remove(name: string, flags: InputFlags): Promise<void> {
  const { changeUsers } = await import("../changes/users/roster.js");
  const { removeUser } = await import("../changes/users/remove.js");
  reportRemoval(await changeUsers(inputOf(flags), (roster) => removeUser(roster, name)));
}

function reportRemoval({ name, deleted, isKeptOut, mayBeNamed, shares, groupFiles, mentions, errors }: Removal): void {
  say(deleted ? `Removed ${name}.` : `Disabled ${name} and deleted their password.`);
  if (groupFiles.length > 0) say(`Took them out of ${groupFiles.join(", ")}.`);
  if (isKeptOut) say("Their entry stays, so that no provider lets them in as a stranger.");
  else if (mayBeNamed) say("Their entry stays, because a mount that cannot be fetched here may name them.");
  else if (mentions.length > 0) {
    say("Their entry stays, because these lines still name them:");
    for (const place of new Set(mentions.map(({ file, line }) => `${file}:${line}`))) say(`  ${place}`);
    say("To delete the entry, change those lines and run this again.");
  }
  reportEnd(name, shares, errors);
}

function reportEnd(name: string, shares: readonly string[], errors: readonly Diagnostic[]): void {
  if (shares.length > 0) say(`Revoked their links and tokens: ${shares.join(", ")}.`);
  if (errors.length > 0) {
    printDiagnostics(errors);
    warn(`the wiki already had ${count(errors.length, "error")}; ${name} keeps their access until it builds again`);
    process.exitCode = 1;
  } else say(TAKES_EFFECT);
}

async function list(flags: InputFlags & { readonly format: string }): Promise<void> {
  const { Roster } = await import("../changes/users/roster.js");
  const { formatUsers, listUsers } = await import("../changes/users/list.js");
  const users = listUsers(new Roster(inputOf(flags)));
  if (flags.format === "json") console.log(JSON.stringify({ users }, null, 2));
  else console.log(users.length > 0 ? formatUsers(users) : "There are no users. `gatefold user add NAME` adds one.");
}
