// Options that many commands take.

import { existsSync, readdirSync, statSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { RIGHTS } from "../../acl/rights.js";
import { DAY_MS, parseDuration, parseMoment, USUAL_LIFETIME_MS } from "../../base/time.js";
import { DEFAULT_PORT } from "../../changes/public-url.js";
import { SETTINGS_FILE_PATTERN } from "../../model/file-roles.js";
import { defaultStateFolder } from "../../system/state.js";

export type InputFlags = { readonly input?: string };
export type OutputFlags = InputFlags & { readonly output?: string; readonly state?: string };
export type LiveFlags = OutputFlags & { readonly url?: URL };
export type FormatFlags = { readonly format: string };
export type Folders = { readonly input: string; readonly output: string; readonly state: string };

const MAX_LIFETIME_MS = 10 * 366 * DAY_MS;

export function withInput(command: Command): Command {
  const help = "the wiki's folder (default: content/ if it holds a gatefold.yml, else the current folder)";
  return command.option("--input <dir>", help);
}

export function withOutput(command: Command, outputDefault = ".gatefold/"): Command {
  return withInput(command)
    .option("--output <dir>", `where the build goes (default: ${outputDefault})`)
    .option(
      "--state <dir>",
      "where the signing key and sign-outs are kept (default: the output folder's name + -state)",
    );
}

export function formatOption(...more: string[]): Option {
  return new Option("--format <format>", "how to report").choices(["text", "json", ...more]).default("text");
}

export function portOption(): Option {
  return new Option("--port <n>", "the port to listen on; 0 picks a free one")
    .default(DEFAULT_PORT)
    .argParser((text) => {
      if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a number from 0 to 65535.");
      return Number(text);
    });
}

export function inputOf({ input }: InputFlags): string {
  const isFolder = existsSync("content") && statSync("content").isDirectory();
  return (
    input ?? (isFolder && readdirSync("content").some((name) => SETTINGS_FILE_PATTERN.test(name)) ? "content" : ".")
  );
}

export function foldersOf(flags: OutputFlags): Folders {
  const output = flags.output ?? ".gatefold";
  return { input: inputOf(flags), output, state: flags.state ?? defaultStateFolder(output) };
}

export function rightOption(description: string): Option {
  return new Option("--right <right>", description).choices(RIGHTS);
}

/** Its value is in milliseconds since 1970. */
export function expiresOption(): Option {
  return new Option("--expires <when>", "how long it lasts, or the day at whose start (UTC) it ends: 12h, 2027-03-01")
    .default(Date.now() + USUAL_LIFETIME_MS, "7d")
    .argParser((text) => {
      const span = parseDuration(text);
      const moment = span === null ? parseMoment(text) : Date.now() + span * 1000;
      if (moment !== null && moment > Date.now() && moment < Date.now() + MAX_LIFETIME_MS) return moment;
      throw new InvalidArgumentError(
        "Write it like 12h, 7d, 2027-03-01 or 2027-03-01T12:00+01:00, within the next ten years.",
      );
    });
}

/** For commands that act on a running site, and not on its files. */
export function withLiveOptions(command: Command): Command {
  const help = "the wiki's address, with an admin's token in GATEFOLD_TOKEN (default: the state folder of `serve`)";
  return withOutput(command).option("--url <url>", help, (text) => {
    const url = URL.canParse(text) ? new URL(text) : null;
    if (url && /^(https:\/\/|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$)/.test(url.origin)) return url;
    throw new InvalidArgumentError("Give an https address, such as https://wiki.example.com.");
  });
}

/** The parser of an address at which a wiki is served. */
export function siteAddress(text: string): URL {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError("Give an address that starts with https://, such as https://wiki.example.com.");
}

/** The parser of an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
