// Text that several commands print.
import { CommandError, printable, RefusedChange, WikiError } from "../base/diagnostic.js";
import type { BuildSummary } from "../publish/build.js";

export const TAKES_EFFECT = "This takes effect with the next build or deploy.";

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Like "a, b and 5 more". */
export function someOf(names: readonly string[], max = 10): string {
  return names.slice(0, max).join(", ") + (names.length > max ? ` and ${names.length - max} more` : "");
}

export function describeSize({ pages, attachments }: Omit<BuildSummary, "warnings">): string {
  return `${count(pages, "page")} and ${count(attachments, "attachment")}`;
}

/** What to tell the user about any error. Never a stack trace, unless GATEFOLD_DEBUG asks for one. */
export function describeError(error: unknown): string {
  if (error instanceof WikiError) {
    const errors = error.diagnostics.filter(({ severity }) => severity === "error");
    const outcome = error instanceof RefusedChange ? "No file was changed." : "Nothing was published.";
    return `${error.message}\n${count(errors.length, "error")}. ${outcome}`;
  }
  if (error instanceof CommandError) return `error: ${error.message}`;
  if (!(error instanceof Error)) return `error: ${printable(String(error))}`;
  if (process.env.GATEFOLD_DEBUG) return error.stack ?? error.message;
  const fix =
    "syscall" in error
      ? "check the path, its permissions and the free space on its disk"
      : "this is a fault in Gatefold; please report it, with the output of a run with GATEFOLD_DEBUG=1";
  return `error: ${printable(error.message)}\n  fix: ${fix}`;
}

export function formatTable(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const line = (row: readonly string[]): string => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}
