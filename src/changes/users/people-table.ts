// Reads a table of people, as spreadsheets and HR systems save it.

import Papa from "papaparse";
import { type Place, quote, type Report, startOf } from "../../base/diagnostic.js";
import { isEmail } from "../../base/names.js";
import type { FilePath } from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import { foldKey } from "../../model/yaml.js";
import { type Employment, employmentIn, isEmploymentHeader } from "./employment.js";

/** Each column, and its headers as `keyOf` gives them. */
const HEADERS = {
  username: ["username", "user", "login", "loginname", "account", "accountname"],
  name: ["name", "fullname", "displayname", "employeename", "person"],
  firstName: ["firstname", "givenname", "forename"],
  lastName: ["lastname", "surname", "familyname"],
  email: [
    "email",
    "emails",
    "emailaddress",
    "mail",
    "mailaddress",
    "workemail",
    "workemailaddress",
    "emailwork",
    "businessemail",
    "companyemail",
    "primaryemail",
  ],
  groups: ["groups", "group", "groupname", "groupnames", "memberof"],
  from: ["from", "validfrom", "accessfrom"],
  until: [
    "until",
    "validuntil",
    "validto",
    "accessuntil",
    "accessends",
    "end",
    "ends",
    "enddate",
    "expires",
    "expiry",
    "expirydate",
    "expiration",
    "expirationdate",
    "lastday",
    "contractend",
    "contractenddate",
    "leavingdate",
    "terminationdate",
    "exitdate",
    "lastworkingday",
  ],
} as const;

export type Column = keyof typeof HEADERS;

/** A column that the table lacks is undefined. Cells are trimmed. */
export type PersonRow = { readonly at: Place; readonly employment?: Employment } & Readonly<
  Partial<Record<Column, string>>
>;

export type PeopleTable = {
  readonly rows: readonly PersonRow[];
  /** The columns that were not read. */
  readonly ignored: readonly { readonly header: string; readonly cells: readonly string[] }[];
};

type Line = { readonly line: number; readonly cells: readonly string[]; readonly hasBadQuotes: boolean };

const COLUMN_OF = new Map<string, Column>(
  Object.entries(HEADERS).flatMap(([column, keys]) => keys.map((key): [string, Column] => [key, column as Column])),
);
const NAMING_COLUMNS: readonly (Column | undefined)[] = ["username", "name", "email", "firstName"];
const SEPARATORS = [",", ";", "\t", "|"];
/** How far down the header may be. */
const TOP_ROWS = 30;

/** `text` has `\n` line ends. */
export function readPeopleTable(text: string, file: FilePath, report: Report): PeopleTable {
  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const [best] = (declared ? [declared] : SEPARATORS)
    .flatMap((separator) =>
      linesOf(text, separator, TOP_ROWS).map((header) => ({ separator, header, columns: header.cells.map(columnOf) })),
    )
    .filter(({ columns }) => columns.some((column) => NAMING_COLUMNS.includes(column)))
    .sort(
      (a, b) =>
        b.columns.filter(Boolean).length - a.columns.filter(Boolean).length || b.columns.length - a.columns.length,
    );
  if (!best) {
    const rows = readAddresses(text, file);
    if (rows) return { rows, ignored: [] };
    const fix = "put a line such as `name,email,groups,until` above the people";
    report.error(startOf(file), "no-header", "no row has a header called `name` or `email`", fix);
    return { rows: [], ignored: [] };
  }
  const { separator, header, columns } = best;
  checkHeader(header.cells, { file, line: header.line }, report);
  const lines = linesOf(text, separator)
    // A report that was printed in pages repeats its header.
    .filter(({ line, cells }) => line > header.line && cells.some(Boolean) && cells.join() !== header.cells.join());
  const ignored = header.cells.flatMap((cell, index) =>
    cell === "" || columnOf(cell) || isEmploymentHeader(cell)
      ? []
      : { header: cell, cells: lines.map(({ cells }) => cells[index] ?? "") },
  );
  return { rows: lines.flatMap((row) => readRow(row, header.cells, columns, file, report)), ignored };
}

/** A list with no header, as copied from a mail program or from one column. Null unless it is all addresses. */
function readAddresses(text: string, file: FilePath): PersonRow[] | null {
  const rows: PersonRow[] = [];
  for (const [index, line] of text.normalize("NFC").split("\n").entries()) {
    // Each is `address`, `Name <address>`, or a name and an address in two cells.
    for (const item of line.match(/(?:"[^"]*"|[^,;"])+/g)?.flatMap((each) => each.trim() || []) ?? []) {
      const start = Math.max(item.lastIndexOf("<"), item.lastIndexOf("\t")) + 1;
      const [name, email] = [
        item
          .slice(0, Math.max(0, start - 1))
          .replaceAll('"', "")
          .trim(),
        item.slice(start).replace(/>$/, ""),
      ];
      if (!isEmail(email) || /[\t@]/.test(name === email ? "" : name)) return null;
      rows.push({ at: { file, line: index + 1 }, email, ...(name !== "" && { name }) });
    }
  }
  return rows.length > 0 ? rows : null;
}

function linesOf(text: string, delimiter: string, preview = 0): Line[] {
  const lines: Line[] = [];
  let [line, offset] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter,
    preview,
    newline: "\n",
    step({ data, errors, meta }) {
      lines.push({
        line,
        cells: data.map((cell) =>
          cell
            .replace(/[\u200b\ufeff]/g, "")
            .trim()
            .normalize("NFC"),
        ),
        hasBadQuotes: errors.length > 0,
      });
      line += text.slice(offset, meta.cursor).split("\n").length - 1;
      offset = meta.cursor;
    },
  });
  return lines;
}

/** "email" for "E-mail *", and "group" for "Group 2" or "Group(s)". */
function keyOf(header: string): string {
  return foldKey(header).replace(/\([^()]*\)|[^\p{L}]/gu, "");
}

function columnOf(header: string): Column | undefined {
  return COLUMN_OF.get(keyOf(header));
}

/** A misspelt `until` would give people access for good, so a near miss is not passed over as another column. */
function checkHeader(cells: readonly string[], at: Place, report: Report): void {
  const columns = cells.map(columnOf);
  for (const [index, cell] of cells.entries()) {
    const column = columns[index];
    const meant = column
      ? undefined
      : (["until", "groups", "email"] as const).find(
          (key) => !columns.includes(key) && withinEdits(keyOf(cell), key, 1),
        );
    if (meant)
      report.error(
        at,
        "unknown-column",
        `the header ${quote(cell)} looks like ${quote(meant)}`,
        "correct it, or delete the column",
      );
    const first = columns.indexOf(column);
    if (!column || column === "groups" || first === index) continue;
    report.error(
      at,
      "repeated-column",
      `the headers ${quote(cells[first] ?? "")} and ${quote(cell)} mean the same`,
      "delete or rename one of the two",
    );
  }
}

function readRow(
  { line, cells, hasBadQuotes }: Line,
  headers: readonly string[],
  columns: readonly (Column | undefined)[],
  file: FilePath,
  report: Report,
): PersonRow[] {
  const at = { file, line };
  const refuse = (cause: string, fix: string): [] => {
    report.error(at, "bad-row", cause, fix);
    return [];
  };
  if (hasBadQuotes)
    return refuse(
      "a quotation mark in this row is not closed where its cell ends",
      'close it, and write "" for one inside a cell',
    );
  if (cells.slice(columns.length).some(Boolean)) {
    return refuse("this row has more cells than the header", "put a cell that holds several groups in quotation marks");
  }
  if (cells.length === 1 && columns.length > 1) {
    return refuse(
      `${quote(cells.join())} is one cell, and the header has ${columns.length}`,
      "separate its cells as the header's are, or delete the row if it is no person",
    );
  }
  const row: Partial<Record<Column, string>> = {};
  for (const [index, column] of columns.entries()) {
    if (column) row[column] = [row[column], cells[index]].filter(Boolean).join(",");
  }
  const others = headers.flatMap((header, index) => (columns[index] ? [] : [[header, cells[index] ?? ""] as const]));
  return [{ at, ...row, employment: employmentIn(others) }];
}
