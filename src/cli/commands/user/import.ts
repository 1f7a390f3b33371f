import { createReadStream } from "node:fs";
import type { Command } from "commander";
import { CommandError, quote } from "../../../base/diagnostic.js";
import { filePath } from "../../../base/paths.js";
import { count, someOf } from "../../../base/plain-text.js";
import { formatMoment } from "../../../base/time.js";
import type { ImportedUsers, MarkedRow } from "../../../changes/users/import.js";
import { systemReason } from "../../../model/source.js";
import { type ChangeFlags, withChangeOptions } from "../../options/change.js";
import { expiresOption, foldersOf } from "../../options/common.js";
import { printNote } from "../../terminal.js";

type Flags = ChangeFlags & { readonly expires: number };

export function defineUserImportCommand(user: Command): void {
  withChangeOptions(user.command("import"))
    .summary("add people from a CSV file, and print their invitations")
    .description("Add people from a CSV file, and print their invitations as CSV. If any row is bad, nothing changes.")
    .argument("<file>", "a table with the headers name, email, groups and until; - for standard input")
    .addOption(expiresOption())
    .action(run);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { importUsers, MAX_IMPORT_BYTES } = await import("../../../changes/users/import.js");
  const { changeAccess } = await import("../../change-access.js");
  const request = {
    file: filePath(file),
    bytes: await readStart(file, MAX_IMPORT_BYTES),
    expires: flags.expires,
    now: Date.now(),
    noGroupFix: "make it first, with `gatefold group add --create`",
  };
  const imported = await changeAccess(flags, {
    change: (source) => importUsers(source, request),
    stream: flags.dryRun ? process.stdout : process.stderr,
    notes: ({ added, startingLater, known, left, doubtful, ignoredColumns, datedColumns }) => [
      `The file has ${count(added.length, "new user")}.`,
      ...(startingLater.length > 0
        ? [
            `No link for ${someOf(startingLater)}, since it would expire before they start. Run \`gatefold user invite --all\` nearer the day, or with a later --expires.`,
          ]
        : []),
      ...(known.length > 0 ? [`Users already, who keep their passwords: ${someOf(known)}.`] : []),
      ...(left.length > 0 ? [`Left out, since they have left: ${someOf(left.map(withStatus))}.`] : []),
      ...left.flatMap(({ user }) =>
        user === undefined
          ? []
          : `Warning: ${user} has left, and can still sign in. \`gatefold user disable\` ends that.`,
      ),
      ...(doubtful.length > 0 ? [`Warning: taken in spite of their status: ${someOf(doubtful.map(withStatus))}.`] : []),
      ...(ignoredColumns.length > 0 ? [`Columns that are not read: ${ignoredColumns.map(quote).join(", ")}.`] : []),
      ...datedColumns.map(
        (header) =>
          `Warning: ${quote(header)} holds dates to come, which have no effect. If access should start or end then, head it \`from\` or \`until\`, and import the file again.`,
      ),
    ],
  });
  if (!flags.dryRun) await printInvitations(imported, flags);
}

const withStatus = ({ name, status }: MarkedRow): string => `${name} (${status})`;

/** Stops reading once there is more than `maxBytes`. */
async function readStart(file: string, maxBytes: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) break;
    }
  } catch (error) {
    throw new CommandError(`${quote(file)} cannot be read: ${systemReason(error)}`, "give the path of a CSV file");
  }
  return Buffer.concat(chunks);
}

async function printInvitations({ added, areLocalLinks }: ImportedUsers, flags: Flags): Promise<void> {
  const { csvOf } = await import("../../../base/csv.js");
  const { resolveOrQueueLinks } = await import("../../../deploy/unsent-links.js");
  const invited = added.filter(({ link }) => link !== "").map((each) => ({ ...each, expires: flags.expires }));
  const deployed =
    areLocalLinks && invited.length > 0 ? resolveOrQueueLinks(foldersOf(flags).state, invited) : undefined;
  const rows = added.map(({ name, email, link }, index) => [name, email, deployed?.[index] ?? link]);
  process.stdout.write(csvOf([["name", "email", "link"], ...rows]));
  if (invited.length === 0) return;
  printNote(
    `Send each person their own link. It lets them choose a password, once, until ${formatMoment(flags.expires)}, and cannot be shown again.`,
  );
  if (deployed === null)
    printNote("The links are for `gatefold serve` on this machine. `gatefold deploy` will print those to send.");
}
