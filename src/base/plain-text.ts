// Pieces of the reports that commands print, in English.

import { printable } from "./diagnostic.js";

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Like "a, b and 5 more". */
export function someOf(names: readonly string[], max = 10): string {
  return names.slice(0, max).join(", ") + (names.length > max ? ` and ${names.length - max} more` : "");
}

export function formatTable(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  const line = (row: readonly string[]): string => row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join("  ");
  return rows.map((row) => line(row).trimEnd()).join("\n");
}

/** Text as code in Markdown, so that it cannot become a mention, a link or HTML. */
export function markdownCode(name: string): string {
  const fence = "`".repeat(Math.max(0, ...(name.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return /^[` ]|[` ]$/.test(name) ? `${fence} ${name} ${fence}` : `${fence}${name}${fence}`;
}
