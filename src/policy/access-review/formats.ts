import { csvOf } from "../../base/csv.js";
import { printable } from "../../base/diagnostic.js";
import { formatTable, markdownCode } from "../../base/plain-text.js";
import type { AccessReview } from "./report.js";
import { COLUMNS, columnsOf, type Table, tablesOf } from "./tables.js";

/** A table's cells, without the columns that say nothing. `header` is null if they need no names. */
function layOut({ rows, room }: Table, all: boolean): { header: string[] | null; cells: string[][]; more: string[] } {
  const shown = all ? rows : rows.slice(0, room);
  const columns = columnsOf(shown);
  return {
    header: columns.some((column) => ["read", "write", "admin"].includes(column)) ? [...columns] : null,
    cells: shown.map((row) => columns.map((column) => row[column] ?? "")),
    more:
      shown.length < rows.length
        ? [`and ${rows.length - shown.length} more; \`gatefold review --all\` lists them`]
        : [],
  };
}

const WIDTH = 100;

/** Breaks a long line after its commas, and indents the rest to where its last cell starts. */
function wrapped(line: string): string {
  const indent = " ".repeat(Math.min(line.lastIndexOf("  ") + 2, WIDTH / 2));
  const lines: string[] = [];
  for (const piece of line.split(/(?<=,) /)) {
    const last = lines.pop();
    if (last === undefined) lines.push(piece);
    else lines.push(...(last.length + piece.length < WIDTH ? [`${last} ${piece}`] : [last, indent + piece]));
  }
  return lines.join("\n");
}

export function asText(review: AccessReview, all: boolean): string {
  const blocks = tablesOf(review, !all).map((table) => {
    const { header, cells, more } = layOut(table, all);
    const names = header ? [header.map((column) => (column === "what" ? "" : column.toUpperCase()))] : [];
    const lines = formatTable([...names, ...cells])
      .split("\n")
      .map((line) => (header ? line : wrapped(line)));
    if (cells.length === 0) return `${table.title}: none`;
    return `${table.title}\n${[...lines, ...more].join("\n").replace(/^/gm, "  ")}`;
  });
  return `${[printable(`Access to ${review.title} on ${review.time}, ${review.timezone}`), ...blocks].join("\n\n")}\n`;
}

export function asMarkdown(review: AccessReview, all: boolean): string {
  const code = (text: string): string => text && markdownCode(printable(text));
  const row = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const blocks = tablesOf(review, !all).map((table) => {
    const { header, cells, more } = layOut(table, all);
    const lines = header
      ? [
          row(header),
          row(header.map(() => "---")),
          ...[...cells.map((each) => each.map(code)), ...more.map((text) => [text])].map(row),
        ]
      : [...cells.map((each) => each.filter(Boolean).map(code).join(" ")), ...more].map((line) => `- ${line}`);
    return [`## ${table.title}`, ...(cells.length > 0 ? lines : ["None."])].join("\n");
  });
  return `${[`# Access to ${code(review.title)} on ${review.time}, ${review.timezone}`, ...blocks].join("\n\n")}\n`;
}

/** Nothing is cut. */
export function asCsv(review: AccessReview): string {
  return tablesAsCsv(tablesOf(review, false));
}

export function tablesAsCsv(tables: readonly Table[]): string {
  const rows = tables.flatMap(({ topic, rows }) =>
    rows.map((row) => [topic, ...COLUMNS.map((column) => row[column] ?? "")]),
  );
  return csvOf([["topic", ...COLUMNS], ...rows]);
}

/** Nothing is cut. Each row of a list is a line, which keeps it short and lets two reviews be compared. */
export function asJson(review: AccessReview): string {
  const fields = Object.entries(review).map(([key, value]) => {
    const isTable = Array.isArray(value) && typeof value[0] === "object" && key !== "groups";
    const text = isTable
      ? `[${value.map((row) => `\n    ${JSON.stringify(row)}`).join(",")}\n  ]`
      : JSON.stringify(value);
    return `  ${JSON.stringify(key)}: ${text}`;
  });
  return `{\n${fields.join(",\n")}\n}\n`;
}
