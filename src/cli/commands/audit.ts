import { once } from "node:events";
import { type Command, InvalidArgumentError } from "commander";
import { printable } from "../../base/diagnostic.js";
import { withoutPageExtension } from "../../base/paths.js";
import { DAY_MS, parseDuration, parseMoment } from "../../base/time.js";
import { AUDIT_EVENTS, type AuditFilter } from "../../format/audit-events.js";
import { foldersOf, type LiveFlags, withLiveOptions } from "../options/common.js";

export function defineAuditCommand(program: Command): void {
  withLiveOptions(program.command("audit"))
    .summary("print the audit trail as JSON lines")
    .description("Print who signed in, failed, was refused or read, and which revision was live. Times are in UTC.")
    .option("--user <name>", "only events about this user or email address")
    .option("--page <page>", "only this page or attachment; with a closing /, all in that folder", (page) =>
      withoutPageExtension(page.replace(/^\//, "")),
    )
    .option("--since <when>", "from this day or moment, or this long ago: 2027-03-01, 7d", (text) => moment(text, 0))
    .option("--until <when>", "to the end of this day, or to this moment", (text) => moment(text, DAY_MS))
    .option("--event <names>", `only these, with commas between: ${AUDIT_EVENTS.join(", ")}`, eventNames)
    .action(async (flags: LiveFlags & AuditFilter) => {
      const { withLiveSite } = await import("../../serve/live-site.js");
      const { auditTrail } = await import("../../serve/live-commands.js");
      const { user, page, since, until, event, url } = flags;
      const filter = { user, page, since, until, event };
      await withLiveSite({ ...foldersOf(flags), url }, (send) => printTrail(auditTrail(send, filter)), console.error);
    });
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

/** A date with no time means `offsetMs` after that day's start. */
function moment(text: string, offsetMs: number): string {
  const [exact, ago] = [parseMoment(text), parseDuration(text)];
  if (exact !== null) return new Date(exact + (text.includes(":") ? 0 : offsetMs)).toISOString();
  if (ago !== null) return new Date(Math.max(0, Date.now() - ago * 1000)).toISOString();
  throw new InvalidArgumentError("Write it like 2027-03-01, 2027-03-01T12:00:00Z or 7d.");
}

function eventNames(text: string): string {
  const names = text.split(",").map((name) => name.trim());
  if (names.every((name) => AUDIT_EVENTS.some((known) => known === name))) return names.join();
  throw new InvalidArgumentError(`The events are ${AUDIT_EVENTS.join(", ")}.`);
}
