import type { Command } from "commander";
import type { Removal } from "../users/remove.js";
import { printable } from "../wiki/diagnostic.js";
import { formatOption, type InputFlags, inputOf, withInput } from "./options.js";
import { count, printDiagnostics } from "./terminal.js";

type AddFlags = InputFlags & { readonly name?: string; readonly email?: string[]; readonly group?: string[] };

const HOW_PASSWORDS_ARE_READ =
  "At a terminal the password is asked for twice, without echo. Otherwise it is the first line of standard input.";
const TAKES_EFFECT = "This takes effect with the next build or deploy.";

export function addUser(program: Command): void {
  const user = program.command("user").summary("add, remove and list users, and set their passwords");
  user.description("Edit _users.yml, keeping its comments and layout.");
  const withPassword = (command: Command, summary: string, description: string): Command =>
    withInput(command)
      .summary(summary)
      .description(`${description}\n${HOW_PASSWORDS_ARE_READ}`)
      .option("--password-stdin", "read the password from standard input (the default when that is not a terminal)");
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

  withPassword(user.command("add <user>"), "add a user", "Add a user with a password.")
    .option("--name <text>", "the name that the wiki shows")
    .option("--email <address>", "an email address; may be repeated", collect)
    .option("--group <group>", "a group to join; may be repeated", collect)
    .action(add);
  withPassword(user.command("passwd <user>"), "set a password", "Set a password, and end that user's sessions.").action(
    passwd,
  );
  withInput(user.command("remove <user>"))
    .summary("end a user's access")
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

async function add(name: string, flags: AddFlags): Promise<void> {
  const { changeUsers, Roster } = await import("../users/roster.js");
  const { addUser, checkNewUser } = await import("../users/add.js");
  const { readPasswordHash } = await import("../users/password.js");
  const { name: displayName, email: emails = [], group: groups = [] } = flags;
  const user = { name: name.normalize("NFC"), displayName, emails, groups };
  checkNewUser(new Roster(inputOf(flags)), user);
  const hash = await readPasswordHash(user.name, warn);
  const files = await changeUsers(inputOf(flags), (roster) => addUser(roster, user, hash));
  say(`Added ${user.name} to ${files.join(", ")}. ${TAKES_EFFECT}`);
}

async function passwd(name: string, flags: InputFlags): Promise<void> {
  const { changeUsers, Roster, setField } = await import("../users/roster.js");
  const { readPasswordHash } = await import("../users/password.js");
  const user = new Roster(inputOf(flags)).require(name);
  const hash = await readPasswordHash(user.name, warn);
  await changeUsers(inputOf(flags), (roster) => {
    const { draft, entry } = roster.open(roster.require(name).name);
    setField(draft, entry, "password", hash);
    draft.save();
  });
  say(`Changed the password of ${user.name}. ${TAKES_EFFECT}`);
  if (user.disabled) warn(`${user.name} is disabled; to let them in, delete \`disabled\` in ${user.at.file}`);
}

async function remove(name: string, flags: InputFlags): Promise<void> {
  const { changeUsers } = await import("../users/roster.js");
  const { removeUser } = await import("../users/remove.js");
  reportRemoval(await changeUsers(inputOf(flags), (roster) => removeUser(roster, name)));
}

function reportRemoval({ name, deleted, groupFiles, mentions, errors }: Removal): void {
  say(deleted ? `Removed ${name}.` : `Disabled ${name} and deleted their password.`);
  if (groupFiles.length > 0) say(`Took them out of ${groupFiles.join(", ")}.`);
  if (mentions.length > 0) {
    say("Their entry stays, because these lines still name them:");
    for (const place of new Set(mentions.map(({ file, line }) => `${file}:${line}`))) say(`  ${place}`);
    say("To delete the entry, change those lines and run this again.");
  }
  if (errors.length > 0) {
    printDiagnostics(errors);
    warn(`the wiki already had ${count(errors.length, "error")}; ${name} keeps their access until it builds again`);
    process.exitCode = 1;
  } else say(TAKES_EFFECT);
}

async function list(flags: InputFlags & { readonly format: string }): Promise<void> {
  const { Roster } = await import("../users/roster.js");
  const { formatUsers, listUsers } = await import("../users/list.js");
  const users = listUsers(new Roster(inputOf(flags)));
  if (flags.format === "json") console.log(JSON.stringify({ users }, null, 2));
  else console.log(users.length > 0 ? formatUsers(users) : "There are no users. `gatefold user add NAME` adds one.");
}
