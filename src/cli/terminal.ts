import { createInterface } from "node:readline";
import { type Diagnostic, formatDiagnostic, printable } from "../base/diagnostic.js";
import type { Progress } from "../base/progress.js";
import { groupedLines } from "./warning-groups.js";

/** Escapes control characters, line breaks included, since the text may hold names from the wiki. */
export function printLine(text: string): void {
  console.log(printable(text));
}

/** The same on standard error. */
export function printNote(text: string): void {
  console.error(printable(text));
}

export function printWarning(text: string, fix?: string): void {
  printNote(`warning: ${text}`);
  if (fix !== undefined) printNote(`  fix: ${fix}`);
}

export function printJson(report: object): void {
  console.log(JSON.stringify(report, null, 2));
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
}

/** For all that a build or a check has found. Many warnings are grouped by kind. */
export function printGrouped(diagnostics: readonly Diagnostic[]): void {
  for (const line of groupedLines(diagnostics)) console.error(line);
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

/** Resolves on Ctrl-C or a request to terminate. From the call on, neither ends the process by itself. */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
  });
}

export function wantsColour(stream: NodeJS.WriteStream = process.stdout): boolean {
  return stream.isTTY === true && stream.hasColors();
}

/** Asks a question whose default answer is no. */
export async function confirm(
  question: string,
  stream: NodeJS.WriteStream = process.stdout,
  byDefault = false,
): Promise<boolean> {
  stream.write(question);
  for await (const line of createInterface({ input: process.stdin })) {
    process.stdin.pause();
    return line.trim() === "" ? byDefault : /^\s*y(es)?\s*$/i.test(line);
  }
  return false;
}
