import { once } from "node:events";
import { type Command, InvalidArgumentError } from "commander";
import { printable } from "../../base/diagnostic.js";
import { withoutPageExtension } from "../../base/paths.js";
import { AUDIT_EVENTS, type AuditFilter, parseAuditBound } from "../../format/audit-events.js";
import type { PageNames } from "../../policy/readers/page-names.js";
import type { SendCommand } from "../../serve/control.js";
import { foldersOf, inputOf, type LiveFlags, withLiveOptions } from "../options/common.js";
import { printWarning } from "../terminal.js";

export function defineAuditCommand(program: Command): void {
  withLiveOptions(program.command("audit"))
    .summary("print the audit trail as JSON lines")
    .description("Print who signed in, failed, was refused or read, and which revision was live. Times are in UTC.")
    .option("--user <name>", "only events about this user or email address")
    .option("--page <page>", "only this page or attachment; with a closing /, all in that folder", (page) =>
      withoutPageExtension(page.replace(/^\//, "")),
    )
    .option("--since <when>", "from this day or moment, or this long ago: 2027-03-01, 7d", (text) =>
      boundOf("since", text),
    )
    .option("--until <when>", "to the end of this day, or to this moment", (text) => boundOf("until", text))
    .option("--event <names>", `only these, with commas between: ${AUDIT_EVENTS.join(", ")}`, eventNames)
    .action(run);
}

async function run(flags: LiveFlags & AuditFilter): Promise<void> {
  const { withLiveSite } = await import("../../serve/live-site.js");
  const { auditEvents, auditTrail } = await import("../../serve/live-commands.js");
  const { user, page, since, until, event, url } = flags;
  const filter = { user, since, until, event };
  const renamed = page === undefined ? undefined : await namesIfRenamed(inputOf(flags), page);
  async function* linesFrom(send: SendCommand): AsyncGenerator<string> {
    if (!renamed) return yield* auditTrail(send, { ...filter, page });
    for await (const each of auditEvents(send, filter)) if (renamed.isAbout(each)) yield `${JSON.stringify(each)}\n`;
  }
  await withLiveSite({ ...foldersOf(flags), url }, (send) => printTrail(linesFrom(send)), console.error);
}

/** Undefined unless git shows that the page had other names before this one. The trail itself knows only names. */
async function namesIfRenamed(folder: string, page: string): Promise<PageNames | undefined> {
  if (page.endsWith("/")) return undefined;
  const { PageNames } = await import("../../policy/readers/page-names.js");
  const { readWikiLog } = await import("../../system/wiki-log.js");
  const { checkoutAround } = await import("../../system/git/checkout.js");
  const failure = checkoutAround(folder)?.failure;
  if (failure) printWarning(`the page's earlier names are not known: ${failure.reason}`);
  const names = failure ? undefined : PageNames.find(readWikiLog(folder), page);
  return names?.isRenamedTo(page) ? names : undefined;
}

async function printTrail(batches: AsyncIterable<string>): Promise<void> {
  for await (const batch of batches) {
    // These escapes are JSON's too, so each line means the same afterwards.
    const lines = batch.split("\n").map(printable).join("\n");
    // The only error here is a reader, such as `head`, that has had enough.
    if (!process.stdout.write(lines) && !(await once(process.stdout, "drain").catch(() => false))) return;
    if (!process.stdout.writable) return;
  }
}

function boundOf(bound: "since" | "until", text: string): string {
  const moment = parseAuditBound(bound, text, Date.now());
  if (moment !== null) return moment;
  throw new InvalidArgumentError("Write it like 2027-03-01, 2027-03-01T12:00:00Z or 7d.");
}

function eventNames(text: string): string {
  const names = text.split(",").map((name) => name.trim());
  if (names.every((name) => AUDIT_EVENTS.some((known) => known === name))) return names.join();
  throw new InvalidArgumentError(`The events are ${AUDIT_EVENTS.join(", ")}.`);
}
