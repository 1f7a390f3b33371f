import Papa from "papaparse";
import { printable } from "./diagnostic.js";

/** Rows as CSV that is safe to open in a spreadsheet. Each ends with CRLF, so that pieces can be joined. */
export function csvOf(rows: readonly (readonly string[])[]): string {
  if (rows.length === 0) return "";
  const quotes = (cell: string): boolean => cell.includes(";");
  return `${Papa.unparse(
    rows.map((row) => row.map(inert)),
    { quotes },
  )}\r\n`;
}

/** A spreadsheet runs a cell that starts like a formula, and in many countries it starts a cell at a semicolon too. */
function inert(text: string): string {
  return printable(text).replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}
