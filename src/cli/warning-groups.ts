// A real wiki has hundreds of dead links, which must not bury a warning about access.

import { groupBy } from "../base/collections.js";
import { type Diagnostic, formatDiagnostic } from "../base/diagnostic.js";
import { count } from "../base/plain-text.js";

/** So many warnings fit on a screen or two, and are printed as they are. */
const FEW = 20;
const SHOWN_OF_A_KIND = 3;

/** The commonest kind comes first, so that rare warnings, and then errors, end up nearest the prompt. */
export function groupedLines(diagnostics: readonly Diagnostic[]): string[] {
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  if (warnings.length <= FEW) return diagnostics.map(formatDiagnostic);
  const kinds = [...groupBy(warnings, ({ code }) => code)].sort(([, a], [, b]) => b.length - a.length);
  const lines = kinds.flatMap(([code, all]) => {
    if (all.length <= SHOWN_OF_A_KIND + 1) return [...all.map(formatDiagnostic), ""];
    const files = new Set(all.map(({ file }) => file)).size;
    const more = `… and ${all.length - SHOWN_OF_A_KIND} more: ${all.length} of [${code}] in ${count(files, "file")}`;
    return [...all.slice(0, SHOWN_OF_A_KIND).map(formatDiagnostic), more, ""];
  });
  const isCut = kinds.some(([, all]) => all.length > SHOWN_OF_A_KIND + 1);
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(formatDiagnostic);
  return [...lines, ...(isCut ? ["`gatefold check --all` lists every warning."] : []), ...errors];
}
