import { MEBIBYTE, mebibytes } from "../../base/bytes.js";
import { groupBy } from "../../base/collections.js";
import { CommandError, quote, RefusedChange, Report, startOf } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import type { FilePath } from "../../base/paths.js";
import { readWhen } from "../../base/when.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Source } from "../../model/source.js";
import { decodeText } from "../../model/text.js";
import type { NewValue } from "../../model/yaml-splice.js";
import { readValidWiki } from "../../wiki/valid-wiki.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { requireNoNewProblems } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import { openGroup, requireGroup } from "../groups/group-file.js";
import { joinGroupIfUnlisted } from "../groups/members.js";
import { overlayOfEdited, textToEdit } from "../text-file.js";
import { overlayOf, YamlFile } from "../yaml-file.js";
import { detailsOf } from "./add.js";
import type { Employment } from "./employment.js";
import { type ImportedPerson, namesIn, type RowTerms, readPerson } from "./imported-person.js";
import { type Invitation, isUsableIn, newInvitation } from "./invite.js";
import { type PeopleTable, type PersonRow, readPeopleTable } from "./people-table.js";
import { Roster } from "./roster.js";

export const MAX_IMPORT_BYTES = 10 * MEBIBYTE;
const MAX_ROWS = 10_000;
/** The first bytes of .xlsx and .ods, and of .xls. */
const WORKBOOK_STARTS = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** `expires`, for the invitations, is in milliseconds since 1970. Everyone also joins the `groups`. */
type Terms = RowTerms & { readonly expires: number; readonly groups?: readonly string[] };

/** `file` names the table in errors. */
export type ImportRequest = Terms & { readonly file: FilePath; readonly bytes: Uint8Array };

/** A row whose status is worth telling of. `user` is the enabled user whom it is about, if there is one. */
export type MarkedRow = { readonly name: string; readonly status: string; readonly user?: string };

export type ImportedUsers = FileChanges & {
  /** Their links are empty if passwords are turned off. */
  readonly added: readonly Invitation[];
  /** Those of them who get no link, since it would expire before their `from`. */
  readonly startingLater: readonly string[];
  /** Those who were users already. They get the row's groups and dates, and keep their password. */
  readonly known: readonly string[];
  /** Each row that was taken. */
  readonly people: readonly ImportedPerson[];
  /** The rows of those who have left, which were not taken. */
  readonly left: readonly MarkedRow[];
  /** Rows that were taken although their status is not one of those who are at work. */
  readonly doubtful: readonly MarkedRow[];
  readonly ignoredColumns: readonly string[];
  /** Those of them that hold a date to come, and so may be meant to start or end someone's access. */
  readonly datedColumns: readonly string[];
  /** The wiki has no `url`, so the links are for `serve` on this machine. */
  readonly areLocalLinks: boolean;
};

/** Takes every row of a CSV file, or throws a `RefusedChange` that names each bad one. `source` must include the mounts. */
export function importUsers(source: Source, request: ImportRequest): Promise<ImportedUsers> {
  const report = new Report();
  return importTable(source, readRows(request, report), request, report);
}

/** The same for one person, whose row comes from a form. */
export function importPerson(source: Source, row: PersonRow, terms: Terms): Promise<ImportedUsers> {
  return importTable(source, { rows: [row], ignored: [] }, terms, new Report());
}

async function importTable(
  source: Source,
  { rows, ignored }: PeopleTable,
  request: Terms,
  report: Report,
): Promise<ImportedUsers> {
  const { wiki } = readValidWiki(source, { mayLackNames: true });
  const roster = new Roster(source);
  const forAll = (request.groups ?? []).map((name) => requireGroup(wiki, name, request.noGroupFix));
  const taken = rows.filter(({ employment }) => employment?.kind !== "left");
  const people = readPeople(taken, (row) => readPerson(row, wiki, roster, request), report).map((person) => ({
    ...person,
    groups: [...new Set([...person.groups, ...forAll])],
  }));
  if (report.failed) throw new RefusedChange(report.diagnostics);

  const yaml = new YamlFile(source, roster.file);
  const known = people.filter(({ user }) => user);
  setDates(yaml, known);
  const added = people
    .filter(({ user }) => !user)
    .map((person) => ({
      ...person,
      invitation:
        wiki.signIn.passwords && isUsableIn(person.window, request)
          ? newInvitation(roster, request.expires)
          : undefined,
    }));
  const entryOf = ({ invitation, ...person }: (typeof added)[number]): [string, NewValue] => [
    person.name,
    new Map<string, NewValue>([
      ...detailsOf(person),
      ...person.dates,
      ...(invitation ? [["invite", invitation.fields] as const] : []),
    ]),
  ];
  const before = textToEdit(source, roster.file);
  yaml.addEntries(new Map(added.map(entryOf)));

  // The users first: a group that names an unlisted user does not build.
  const files = new Map([
    ...(yaml.text === before ? [] : overlayOf(yaml)),
    ...overlayOfEdited(source, joinGroups(wiki, people)),
  ]);
  await requireNoNewProblems(wiki, files);
  const isToCome = (cell: string): boolean => {
    const moment = readWhen(cell, wiki.settings.timezone);
    const year = Number(/^\d\d?[-/.]\d\d?[-/.](\d{4})$/.exec(cell)?.[1]);
    return typeof moment === "number" ? moment > request.now : year >= new Date(request.now).getUTCFullYear();
  };
  return {
    files,
    added: added.map(({ name, emails: [email = ""], invitation }) => ({
      name,
      email,
      link: invitation?.link ?? "",
      hash: invitation?.hash ?? "",
    })),
    people,
    left: markedRows(rows, "left", wiki),
    doubtful: markedRows(rows, "doubtful", wiki),
    startingLater: added.filter(({ invitation }) => wiki.signIn.passwords && !invitation).map(({ name }) => name),
    known: known.map(({ name }) => name),
    ignoredColumns: ignored.map(({ header }) => header),
    datedColumns: ignored.filter(({ cells }) => cells.some(isToCome)).map(({ header }) => header),
    areLocalLinks: wiki.settings.origin === null,
  };
}

function markedRows(
  rows: readonly PersonRow[],
  kind: Employment["kind"],
  { rules: { directory } }: WikiModel,
): MarkedRow[] {
  return rows.flatMap((row) => {
    if (row.employment?.kind !== kind) return [];
    const {
      name,
      emails: [email],
    } = namesIn(row);
    const user = (email !== undefined && directory.accountOf({ by: "email", email })) || directory.user(name);
    return { name, status: row.employment.text, ...(user && !user.disabled && { user: user.name }) };
  });
}

/** Null after an error. */
export function textOfTable(bytes: Uint8Array, file: FilePath, report: Report): string | null {
  if (bytes.length > MAX_IMPORT_BYTES) {
    report.error(startOf(file), "too-large", `the file is over ${mebibytes(MAX_IMPORT_BYTES)}`, "split it");
  } else if (WORKBOOK_STARTS.some((start) => start.every((byte, index) => bytes[index] === byte))) {
    report.error(startOf(file), "encoding", "this is a workbook, and not a CSV file", "save it as CSV in UTF-8");
  } else return decodeText(bytes, file, report);
  return null;
}

function readRows({ file, bytes }: ImportRequest, report: Report): PeopleTable {
  const refuse = (code: string, cause: string, fix: string): PeopleTable => {
    report.error(startOf(file), code, cause, fix);
    return { rows: [], ignored: [] };
  };
  const text = textOfTable(bytes, file, report);
  const table = text === null ? { rows: [], ignored: [] } : readPeopleTable(text, file, report);
  if (table.rows.length > MAX_ROWS) return refuse("too-large", `the file has over ${MAX_ROWS} rows`, "split it");
  return table.rows.length > 0 || report.failed
    ? table
    : refuse("no-value", "there is nobody below the header", "add a row for each person");
}

function readPeople(
  rows: readonly PersonRow[],
  read: (row: PersonRow) => ImportedPerson,
  report: Report,
): ImportedPerson[] {
  const lines = new Map<string, number>();
  return rows.flatMap((row) => {
    try {
      const person = read(row);
      for (const key of new Set([person.name, ...person.emails].map(foldName))) {
        if (lines.has(key))
          throw new CommandError(
            `${quote(key)} is on line ${lines.get(key)} too`,
            "give each person one row, with a name and address of their own",
          );
        lines.set(key, row.at.line);
      }
      return person;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      report.error(row.at, "bad-row", error.reason, error.fix);
      return [];
    }
  });
}

/** An empty cell leaves a date as it is. */
function setDates(yaml: YamlFile, people: readonly ImportedPerson[]): void {
  const datesOf = new Map(people.map(({ name, dates }) => [name, dates]));
  for (const edge of ["from", "until"] as const) {
    const changes = yaml.keys([]).flatMap((key) => {
      const date = datesOf.get(key.normalize("NFC"))?.get(edge);
      return date === undefined || date === yaml.get(yaml.field([key], edge))
        ? []
        : [yaml.fieldChange([key], edge, date)];
    });
    yaml.setAll(changes);
  }
}

function joinGroups(wiki: WikiModel, people: readonly ImportedPerson[]): RuleFile[] {
  const memberships = people.flatMap(({ name, groups }) => groups.map((group) => ({ name, group })));
  return Array.from(
    groupBy(memberships, ({ group }) => group),
    ([group, members]) => {
      const file = openGroup(wiki, group);
      joinGroupIfUnlisted(
        file,
        wiki.settings.dialect,
        members.map(({ name }) => name),
      );
      return file;
    },
  );
}
