// `--at`, for the commands that report on a wiki as it is or as it was.
import { Option } from "commander";
import type { OpenedWiki } from "../../system/open-wiki.js";
import { printDiagnostics } from "../terminal.js";
import { type InputFlags, inputOf } from "./common.js";

export type AtFlags = InputFlags & { readonly at?: string };

export function atOption(): Option {
  return new Option("--at <when>", "as it was at a git revision, or on a date such as 2026-03-31");
}

export async function openWikiAt(flags: AtFlags): Promise<OpenedWiki> {
  const { openWiki } = await import("../../system/open-wiki.js");
  const opened = openWiki(inputOf(flags), flags.at);
  printDiagnostics(opened.unmet.map((error) => ({ ...error, severity: "warning" })));
  printDiagnostics(opened.wiki.source.warnings ?? []);
  return opened;
}
