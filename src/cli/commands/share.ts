import { type Command, Option } from "commander";
import { count, formatTable, someOf } from "../../base/plain-text.js";
import { formatMoment } from "../../base/time.js";
import type { NewShare, ShareRequest } from "../../changes/shares/create.js";
import { changeFolder } from "../../system/change-folder.js";
import { folderSource } from "../../system/folder-source.js";
import { tryGitLine } from "../../system/git/run.js";
import { TAKES_EFFECT } from "../describe.js";
import {
  expiresOption,
  type FormatFlags,
  formatOption,
  type InputFlags,
  inputOf,
  withInput,
} from "../options/common.js";
import { printSecret } from "../print-secret.js";
import { printJson, printLine } from "../terminal.js";

type Flags = InputFlags &
  FormatFlags & {
    readonly expires: number;
    readonly as?: string;
    readonly note?: string;
    readonly subtree?: boolean;
    readonly token?: string;
    readonly revoke?: string[];
    readonly list?: boolean;
  };

export function defineShareCommand(program: Command): void {
  withInput(program.command("share [page]"))
    .summary("make a link for an outsider, or a token for a script")
    .description(
      "Print a link that, from the next build, lets anyone who has it read one page and its attachments, but none of\n" +
        "its restricted sections. Only a hash of it is kept, in _shares.yml.",
    )
    .option("--subtree", "also the pages below it that have the same readers")
    .addOption(new Option("--token <user>", "make a bearer token that acts as this user").conflicts("subtree"))
    .addOption(expiresOption())
    .option("--as <user>", "who makes it; it ends if they are disabled (default: the user with git's user.email)")
    .option("--note <text>", "whom or what it is for")
    .option("--list", "list the links and tokens")
    .option("--revoke <id...>", "delete links or tokens")
    .addOption(formatOption())
    .action(async (page: string | undefined, flags: Flags, command: Command) => {
      if ([page, flags.token, flags.list, flags.revoke].filter((each) => each !== undefined).length !== 1) {
        command.error("error: give exactly one of a page, --token, --list and --revoke");
      }
      if (page !== undefined) await makeLink(page, flags);
      else if (flags.token !== undefined) await makeToken(flags.token, flags);
      else if (flags.revoke) await revoke(flags.revoke, flags);
      else await list(flags);
    });
}

async function makeLink(target: string, flags: Flags): Promise<void> {
  const { createLink } = await import("../../changes/shares/create.js");
  const { id, secret, by, opened, leftOut } = await changeFolder(inputOf(flags), (source) =>
    createLink(source, { ...requestOf(flags), target, subtree: flags.subtree }),
  );
  const expires = formatMoment(flags.expires);
  if (flags.format === "json") return printJson({ id, secret, by, opened, leftOut, expires });
  printSecret(secret, [
    `This link opens ${opened.length === 1 ? opened[0] : count(opened.length, "page")} until ${expires}.`,
    ...(leftOut.length > 0 ? [`It leaves out drafts and pages with other readers: ${someOf(leftOut)}.`] : []),
    howToEnd({ id, by }),
  ]);
}

async function makeToken(name: string, flags: Flags): Promise<void> {
  const { createToken } = await import("../../changes/shares/create.js");
  const { id, secret, by, user } = await changeFolder(inputOf(flags), (source) =>
    createToken(source, { ...requestOf(flags), user: name }),
  );
  const expires = formatMoment(flags.expires);
  if (flags.format === "json") return printJson({ id, secret, by, user, expires });
  printSecret(secret, [`This token acts as ${user} until ${expires}.`, howToEnd({ id, by })]);
}

function requestOf(flags: Flags): ShareRequest {
  const gitEmail = (): string => tryGitLine({ folder: inputOf(flags) }, ["config", "user.email"])?.trim() ?? "";
  return {
    expires: flags.expires,
    note: flags.note,
    maker: flags.as === undefined ? { email: gitEmail() } : { name: flags.as },
    async checkBuild(source) {
      const { checkSite } = await import("../../publish/pipeline.js");
      // Templates have no bearing on an assertion.
      return checkSite(source, { layOut: async () => new Map() });
    },
  };
}

function howToEnd({ id, by }: Pick<NewShare, "id" | "by">): string {
  return `To end it sooner, run \`gatefold share --revoke ${id}\`.${by === null ? "" : ` It also ends if ${by} is disabled.`}`;
}

async function revoke(ids: readonly string[], flags: Flags): Promise<void> {
  const { revokeShares } = await import("../../changes/shares/revoke.js");
  await changeFolder(inputOf(flags), (source) => revokeShares(source, { ids }));
  printLine(`Revoked ${ids.join(", ")}. ${TAKES_EFFECT}`);
}

async function list(flags: Flags): Promise<void> {
  const { listShares } = await import("../../changes/shares/list.js");
  const shares = listShares(folderSource(inputOf(flags))).map(({ id, kind, target, expires, by, note }) => ({
    id,
    kind,
    target,
    by,
    note,
    expires: formatMoment(expires),
    expired: expires <= Date.now(),
  }));
  if (flags.format === "json") return printJson({ shares });
  if (shares.length === 0) return printLine("There are no links or tokens.");
  const rows = shares.map(({ id, kind, target, expires, expired, by, note }) => [
    id,
    kind,
    target,
    expired ? "expired" : expires,
    by ?? "-",
    note ?? "",
  ]);
  console.log(formatTable([["ID", "KIND", "FOR", "UNTIL", "BY", "NOTE"], ...rows]));
}
