// `--at` and `--time`, for the commands that report on a wiki as it is, was or will be.
import { Option } from "commander";
import { parseCutoff } from "../../base/time.js";
import type { OpenedWiki } from "../../system/open-wiki.js";
import { printDiagnostics } from "../terminal.js";
import { type InputFlags, inputOf } from "./common.js";

export type AtFlags = InputFlags & { readonly at?: string; readonly time?: string };

export function atOption(): Option {
  return new Option("--at <when>", "as it was at a git revision, or on a date such as 2026-03-31");
}

export function timeOption(): Option {
  return new Option("--time <when>", "with the clock at this time, such as 2027-06-01T09:00 (default: now)");
}

/** `time` is that of `--time`, else the date of `--at`, else now. */
export async function openWikiAt(flags: AtFlags): Promise<OpenedWiki & { readonly time: number }> {
  const { requireWhen } = await import("../../base/when.js");
  const { openWiki } = await import("../../system/open-wiki.js");
  const opened = openWiki(inputOf(flags), flags.at);
  printDiagnostics(opened.unmet.map((error) => ({ ...error, severity: "warning" })));
  printDiagnostics(opened.wiki.source.warnings ?? []);
  const asked =
    flags.time === undefined ? parseCutoff(flags.at ?? "") : requireWhen(flags.time, opened.wiki.settings.timezone);
  return { ...opened, time: asked ?? Date.now() };
}
