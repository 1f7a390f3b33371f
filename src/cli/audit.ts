import { type Command, InvalidArgumentError } from "commander";
import { printable } from "../base/diagnostic.js";
import { parseDuration, parseMoment } from "../base/time.js";
import { EVENTS, type Filter } from "../format/audit-events.js";
import { foldersOf, type OutputFlags, withOutput } from "./options.js";

export type LiveFlags = OutputFlags & { readonly url?: URL };

const DAY_MS = 24 * 60 * 60 * 1000;

/** For commands that act on a running site, and not on its files. */
export function withLiveOptions(command: Command): Command {
  const help = "the wiki's address, with an admin's token in GATEFOLD_TOKEN (default: the state folder of `serve`)";
  return withOutput(command).option("--url <url>", help, (text) => {
    const url = URL.canParse(text) ? new URL(text) : null;
    if (url && /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$)/.test(url.origin)) return url;
    throw new InvalidArgumentError("Give an https address, such as https://wiki.example.com.");
  });
}

export function addAudit(program: Command): void {
  withLiveOptions(program.command("audit"))
    .summary("print the audit trail as JSON lines")
    .description("Print who signed in, failed, was refused or read, and which revision was live. Times are in UTC.")
    .option("--user <name>", "only events about this user or email address")
    .option("--page <page>", "only this page or attachment; with a closing /, all in that folder", (page) =>
      page.replace(/^\/|\.md$/g, ""),
    )
    .option("--since <when>", "from this day or moment, or this long ago: 2027-03-01, 7d", (text) => moment(text, 0))
    .option("--until <when>", "to the end of this day, or to this moment", (text) => moment(text, DAY_MS))
    .option("--event <names>", `only these, with commas between: ${EVENTS.join(", ")}`, eventNames)
    .action(async (flags: LiveFlags & Filter) => {
      const { withLiveSite } = await import("../serve/live-site.js");
      const { printTrail } = await import("./print-trail.js");
      const { user, page, since, until, event, url } = flags;
      const filter = { user, page, since, until, event };
      await withLiveSite({ ...foldersOf(flags), url }, (ask) => printTrail(ask, filter), console.error);
    });
}

export function addBackup(program: Command): void {
  withOutput(program.command("backup <folder>"))
    .summary("copy the state of `serve`, even while it runs")
    .description(
      "Copy the signing key, passwords, sign-outs and audit trail to a new folder, which `serve --state` takes as it is.",
    )
    .action(async (folder: string, flags: OutputFlags) => {
      const { backUp } = await import("../serve/backup.js");
      const { state } = foldersOf(flags);
      await backUp(state, folder, console.error);
      console.log(printable(`Copied ${state} to ${folder}. Guard it as you do the original.`));
    });
}

/** `intoDay` is where in the day a bare date points. */
function moment(text: string, intoDay: number): string {
  const [exact, ago] = [parseMoment(text), parseDuration(text)];
  if (exact !== null) return new Date(exact + (text.includes(":") ? 0 : intoDay)).toISOString();
  if (ago !== null) return new Date(Math.max(0, Date.now() - ago * 1000)).toISOString();
  throw new InvalidArgumentError("Write it like 2027-03-01, 2027-03-01T12:00:00Z or 7d.");
}

function eventNames(text: string): string {
  const names = text.split(",").map((name) => name.trim());
  if (names.every((name) => EVENTS.some((known) => known === name))) return names.join();
  throw new InvalidArgumentError(`The events are ${EVENTS.join(", ")}.`);
}
