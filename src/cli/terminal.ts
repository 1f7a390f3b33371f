import { CommandError, type Diagnostic, formatDiagnostic, printable, WikiError } from "../base/diagnostic.js";
import type { Progress } from "../base/progress.js";
import type { BuildOptions, BuildResult, BuildSummary } from "../publish/build.js";

const WARNINGS_SHOWN_BY_BUILD = 10;

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

export function describeSize({ pages, attachments }: Omit<BuildSummary, "warnings">): string {
  return `${count(pages, "page")} and ${count(attachments, "attachment")}`;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
}

export function printWarnings(warnings: readonly Diagnostic[]): void {
  // A real wiki has hundreds of dead links, which must not bury a warning about access.
  const isLink = ({ code }: Diagnostic): boolean => code.startsWith("broken-");
  const links = warnings.filter(isLink);
  printDiagnostics([...links.slice(0, WARNINGS_SHOWN_BY_BUILD), ...warnings.filter((warning) => !isLink(warning))]);
  const unshown = links.length - WARNINGS_SHOWN_BY_BUILD;
  if (unshown > 0) console.error(`${count(unshown, "more broken link")}; \`gatefold check\` lists them all.`);
}

/** Shows nothing for quick work. After that it redraws one line on a terminal, or writes one now and then to a log. */
export async function withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
  const { isTTY } = process.stderr;
  const clear = isTTY ? "\r\x1b[K" : "";
  let next = Date.now() + (isTTY ? 500 : 3000);
  try {
    return await work((stage, done, total) => {
      if (Date.now() < next) return;
      next = Date.now() + (isTTY ? 100 : 5000);
      process.stderr.write(`${clear}${stage} ${done} of ${total}${isTTY ? "" : "\n"}`);
    });
  } finally {
    process.stderr.write(clear);
  }
}

export async function buildAndReport(folders: BuildOptions): Promise<BuildResult> {
  const { build } = await import("../publish/build.js");
  const started = performance.now();
  const built = await withProgress((progress) => build({ ...folders, progress }));
  printWarnings(built.warnings);
  console.log(`Built ${describeSize(built)} in ${((performance.now() - started) / 1000).toFixed(1)} s.`);
  return built;
}

/** What to tell the user about any error. Never a stack trace, unless GATEFOLD_DEBUG asks for one. */
export function describeError(error: unknown): string {
  if (error instanceof WikiError) {
    const errors = error.diagnostics.filter(({ severity }) => severity === "error");
    return `${error.message}\n${count(errors.length, "error")}. Nothing was published.`;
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

/** Resolves on Ctrl-C or a request to terminate. From the call on, neither ends the process by itself. */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
  });
}
