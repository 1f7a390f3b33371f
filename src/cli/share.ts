import { type Command, InvalidArgumentError, Option } from "commander";
import { printable, Report } from "../base/diagnostic.js";
import { formatMoment, parseDuration, parseMoment } from "../base/time.js";
import type { Made, Terms } from "../changes/shares/create.js";
import { formatOption, type InputFlags, inputOf, withInput } from "./options.js";
import { count } from "./terminal.js";

type Flags = InputFlags &
  Terms & {
    readonly subtree?: boolean;
    readonly token?: string;
    readonly revoke?: string[];
    readonly list?: boolean;
    readonly format: string;
  };

const WEEK_MS = 7 * 24 * 60 * 60 * 1000;
const LATEST_EXPIRY_MS = 10 * 366 * 24 * 60 * 60 * 1000;
const MAX_NAMED = 10;

/** Its value is in milliseconds since 1970. */
export function expiresOption(): Option {
  return new Option("--expires <when>", "how long it lasts, or the day at whose start (UTC) it ends: 12h, 2027-03-01")
    .default(Date.now() + WEEK_MS, "7d")
    .argParser((text) => {
      const span = parseDuration(text);
      const moment = span === null ? parseMoment(text) : Date.now() + span * 1000;
      if (moment !== null && moment > Date.now() && moment < Date.now() + LATEST_EXPIRY_MS) return moment;
      throw new InvalidArgumentError("Write it like 12h, 7d or 2027-03-01, within the next ten years.");
    });
}

/** Only the secret goes to standard output, so that a script can take it from there. */
export function printSecret(secret: string, notes: readonly string[]): void {
  console.log(secret);
  const isGuess = secret.startsWith("http://127.0.0.1:8787/");
  const hint = isGuess
    ? ["If the wiki is served elsewhere, change the link's start, or set `url` in gatefold.yml."]
    : [];
  for (const note of [...notes, "It works from the next build or deploy, and cannot be shown again.", ...hint]) {
    console.error(printable(note));
  }
}

export function addShare(program: Command): void {
  withInput(program.command("share [page]"))
    .summary("make a link for an outsider, or a token for a script")
    .description(
      "Print a link that, from the next build, lets anyone who has it read one page and its attachments, but none of\n" +
        "its restricted sections. Only a hash of it is kept, in _shares.yml.",
    )
    .option("--subtree", "also the pages below it that have the same readers")
    .addOption(new Option("--token <user>", "make a bearer token that acts as this user").conflicts("subtree"))
    .addOption(expiresOption())
    .option(
      "--as <user>",
      "who makes it; it ends if they are disabled (default: by git's user.email, else the only admin)",
    )
    .option("--note <text>", "whom or what it is for")
    .option("--list", "list the links and tokens")
    .option("--revoke <id...>", "delete links or tokens")
    .addOption(formatOption())
    .action(async (page: string | undefined, flags: Flags, command: Command) => {
      if ([page, flags.token, flags.list, flags.revoke].filter((each) => each !== undefined).length !== 1) {
        command.error("error: give exactly one of a page, --token, --list and --revoke");
      }
      await (flags.list ? list(flags) : flags.revoke ? revoke(flags.revoke, flags) : make(page ?? "", flags));
    });
}

async function make(page: string, flags: Flags): Promise<void> {
  const { changeUsers } = await import("../changes/users/roster.js");
  const { makeLink, makeToken } = await import("../changes/shares/create.js");
  const { token, subtree = false } = flags;
  const made = await changeUsers(inputOf(flags), async (roster) =>
    token === undefined ? makeLink(roster, page, subtree, flags) : makeToken(roster, token, flags),
  );
  const expires = formatMoment(flags.expires);
  if (flags.format === "json") return console.log(JSON.stringify({ ...made, expires }, null, 2));
  if ("user" in made)
    return printSecret(made.secret, [`This token acts as ${made.user} until ${expires}.`, howToEnd(made)]);
  const { opened, leftOut } = made;
  printSecret(made.secret, [
    `This link opens ${opened.length === 1 ? opened[0] : count(opened.length, "page")} until ${expires}.`,
    ...(leftOut.length > 0 ? [`It leaves out drafts and pages with other readers: ${someOf(leftOut)}.`] : []),
    howToEnd(made),
  ]);
}

function howToEnd({ id, by }: Made): string {
  return `To end it sooner, run \`gatefold share --revoke ${id}\`.${by === null ? "" : ` It also ends if ${by} is disabled.`}`;
}

function someOf(names: readonly string[]): string {
  return (
    names.slice(0, MAX_NAMED).join(", ") + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "")
  );
}

async function revoke(ids: readonly string[], flags: Flags): Promise<void> {
  const { changeUsers } = await import("../changes/users/roster.js");
  const { revokeShares } = await import("../changes/shares/share-file.js");
  await changeUsers(inputOf(flags), (roster) => revokeShares(roster, ids));
  console.log(printable(`Revoked ${ids.join(", ")}. This takes effect with the next build or deploy.`));
}

async function list(flags: Flags): Promise<void> {
  const { Roster } = await import("../changes/users/roster.js");
  const { sharesOf } = await import("../changes/shares/share-file.js");
  const { formatTable } = await import("../changes/users/list.js");
  const report = new Report();
  const shares = sharesOf(new Roster(inputOf(flags)), report).map(({ id, kind, target, expires, by, note }) => ({
    ...{ id, kind, target, by, note },
    expires: formatMoment(expires),
    expired: expires <= Date.now(),
  }));
  report.throwIfFailed();
  if (flags.format === "json") return console.log(JSON.stringify({ shares }, null, 2));
  const rows = shares.map(({ id, kind, target, expires, expired, by, note }) => [
    id,
    kind,
    target,
    expired ? "expired" : expires,
    by ?? "-",
    note ?? "",
  ]);
  console.log(
    rows.length === 0
      ? "There are no links or tokens."
      : formatTable([["ID", "KIND", "FOR", "UNTIL", "BY", "NOTE"], ...rows]),
  );
}
