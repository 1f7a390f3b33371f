// Text that several commands print.
import { CommandError, printable, RefusedChange, WikiError } from "../base/diagnostic.js";
import { count } from "../base/plain-text.js";
import type { BuildSummary } from "../publish/build.js";

export const TAKES_EFFECT = "This takes effect with the next build or deploy.";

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
