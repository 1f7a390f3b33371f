// Checks one row of a table of people against the wiki.

import { CommandError, quote } from "../../base/diagnostic.js";
import { foldTypedName } from "../../base/names.js";
import { ALWAYS, BEGINNING, type TimeWindow } from "../../base/time-window.js";
import { type Edge, formatWhen, requireWhen } from "../../base/when.js";
import type { User, WikiGroup } from "../../model/people.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { requireGroup } from "../groups/group-file.js";
import { checkNewUser, refuseSplitAddress } from "./add.js";
import type { PersonRow } from "./people-table.js";
import type { Roster } from "./roster.js";

export type ImportedPerson = {
  readonly name: string;
  /** Set if they are listed already. */
  readonly user?: User;
  readonly displayName?: string;
  readonly emails: readonly string[];
  readonly groups: readonly WikiGroup[];
  /** `from` and `until`, as they are to be written. */
  readonly dates: ReadonlyMap<Edge, string>;
  /** The time between those dates. */
  readonly window: TimeWindow;
};

export type RowTerms = {
  /** In milliseconds since 1970. */
  readonly now: number;
  /** What to advise when a group does not exist, which differs between a terminal and a browser. */
  readonly noGroupFix: string;
};

/** What people type in a cell that has no value. */
const NOTHING = /^([-–—]?|n\/a|none|null|never)$/i;

/** `name` is the user name that the row asks for. It may be empty. */
export function namesIn(row: PersonRow): { name: string; fullName: string; emails: string[] } {
  const emails = valuesIn(row.email).map((text) => /<(.*)>$/.exec(text)?.[1] ?? text.replace(/^mailto:/i, ""));
  const fullName = (row.name || [row.firstName, row.lastName].filter(Boolean).join(" ")).replace(/\s+/g, " ");
  const hasNameColumn = (row.username ?? row.name ?? row.firstName) !== undefined;
  // "Silva, Ana" cannot be a user's name, since commas divide the names in a rule.
  const usesAddress = !hasNameColumn || fullName.includes(",");
  return { name: row.username || (usesAddress && emails[0]) || fullName, fullName, emails };
}

/** Throws a `CommandError` for the first thing that is wrong with the row. */
export function readPerson(
  row: PersonRow,
  wiki: WikiModel,
  roster: Roster,
  { now, noGroupFix }: RowTerms,
): ImportedPerson {
  const { name, fullName, emails } = namesIn(row);
  if (name === "") throw new CommandError("this row has no name", "fill it in, or delete the row");
  refuseSplitAddress(row.email ?? "", emails);

  const user = listedUser(roster, name, emails);
  const displayName = fullName !== "" && fullName !== name ? fullName : undefined;
  if (user) roster.requireEnabled(user.name);
  else checkNewUser(roster, { name, displayName, emails });
  const groups = groupsIn(row.groups, wiki, noGroupFix);
  return {
    name: user?.name ?? name,
    user,
    displayName,
    emails,
    groups,
    ...datesIn(row, wiki.settings.timezone, user ? BEGINNING : now),
  };
}

function valuesIn(cell = ""): string[] {
  return NOTHING.test(cell) ? [] : [...new Set(cell.split(/[,;|\n]/).flatMap((value) => value.trim() || []))];
}

/** The user whom a row is about, if its name and its addresses agree on one. Two people may have one name. */
function listedUser(roster: Roster, name: string, emails: readonly string[]): User | undefined {
  const user = roster.findByAnyName(emails[0] ?? name);
  const isCalled =
    user && [user.name, user.displayName, ...user.emails].some((each) => foldTypedName(each) === foldTypedName(name));
  if (isCalled && emails.every((email) => roster.findByAnyName(email) === user)) return user;
  const namesake = roster.find(name);
  if (!namesake) return undefined;
  const fix = `if it is the same person, add the address at ${roster.file}:${namesake.at.line}; if not, choose another name`;
  throw new CommandError(
    `${quote(namesake.name)} is already a user, who does not have the address ${emails.join(" and ")}`,
    fix,
  );
}

function groupsIn(cell: string | undefined, wiki: WikiModel, noGroupFix: string): WikiGroup[] {
  const { group } = wiki.rules.directory;
  const names = valuesIn(cell).flatMap((text) => {
    const words = text.split(/[\s/]+/);
    return !group(text) && words.every((word) => group(word)) ? words : text;
  });
  return names.map((name) => requireGroup(wiki, name, noGroupFix));
}

/** `until` must lie after `earliest`. */
function datesIn(row: PersonRow, zone: string, earliest: number): Pick<ImportedPerson, "dates" | "window"> {
  const [dates, window] = [new Map<Edge, string>(), { ...ALWAYS }];
  for (const edge of ["from", "until"] as const) {
    const text = row[edge] ?? "";
    if (NOTHING.test(text)) continue;
    window[edge] = requireWhen(text, zone, edge);
    dates.set(edge, formatWhen(window[edge], zone, edge));
  }
  const end = quote(row.until ?? "");
  if (window.until <= earliest) throw new CommandError(`${end} has passed`, "correct the date, or delete the row");
  if (window.until <= window.from)
    throw new CommandError(`${end} is not later than ${quote(row.from ?? "")}`, "correct one of the two");
  return { dates, window };
}
