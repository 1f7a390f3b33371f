// A review as a few tables, which text, Markdown and CSV lay out each in its own way.

import { groupBy } from "../../base/collections.js";
import { count, someOf } from "../../base/plain-text.js";
import type { HoldersByRight } from "./audiences.js";
import type { Holders } from "./holders.js";
import { type AccessReview, SOON_DAYS } from "./report.js";

export const COLUMNS = ["what", "pages", "read", "readers", "write", "admin", "date", "detail"] as const;

export const TOPICS = ["people", "folder", "exception", "public", "share", "upcoming", "dormant", "new"] as const;

const NOBODY = "nobody";

export type Row = Readonly<Partial<Record<(typeof COLUMNS)[number], string>>>;

export type Table = {
  /** For programs. */
  readonly topic: (typeof TOPICS)[number];
  readonly title: string;
  readonly rows: readonly Row[];
  /** How many rows a short review shows. */
  readonly room: number;
};

/** With `isShort`, long lists of names are cut. */
export function tablesOf(review: AccessReview, isShort: boolean): Table[] {
  const some = (names: readonly string[], max: number): string => someOf(names, isShort ? max : names.length);
  const describe = (holders?: Holders): string | undefined =>
    holders && (some(holders.who, 3) || NOBODY) + (holders.but.length > 0 ? `, but not ${some(holders.but, 2)}` : "");
  const rightsOf = ({ read, write, admin }: Partial<HoldersByRight>): Row => ({
    read: describe(read),
    readers: read && String(read.users),
    write: describe(write),
    admin: describe(admin),
  });
  const groups = review.groups.map(
    ({ name, users, others }) => `${name} ${users}${others.length > 0 ? ` (+ ${others.join(" + ")})` : ""}`,
  );
  const unlessEmpty = (what: string, names: readonly string[], max: number): Row[] =>
    names.length > 0 ? [{ what, detail: some(names, max) }] : [];
  const { pages, files } = review.public;
  const { dormant } = review;
  return [
    {
      topic: "people",
      title: "People",
      room: 6,
      rows: [
        {
          what: count(review.users, "user"),
          detail: `admins, who hold every right: ${some(review.admins, 10) || "none"}`,
        },
        ...unlessEmpty(count(groups.length, "group"), groups, 12),
        ...review.providers.map(({ name, allow }) => ({
          what: `provider ${name}`,
          detail: `lets in ${some(allow, 8)}`,
        })),
      ],
    },
    {
      topic: "folder",
      title: "Folders, without admins and pages' owners",
      room: 16,
      rows: review.folders.map((folder) => ({ what: folder.folder, pages: String(folder.pages), ...rightsOf(folder) })),
    },
    {
      topic: "exception",
      title: "Exceptions to a folder's rules",
      room: 10,
      rows: review.exceptions.map(({ kind, names, ...rights }) => ({
        what: (kind === "section" ? "section " : "") + some(names, 3),
        ...rightsOf(rights),
      })),
    },
    {
      topic: "public",
      title: "Public",
      room: 2,
      rows: [
        ...unlessEmpty(count(pages.length, "page"), isShort ? byFolder(pages) : pages, 6),
        ...unlessEmpty(count(files.length, "file"), isShort ? byFolder(files) : files, 6),
      ],
    },
    {
      topic: "share",
      title: "Links and tokens",
      room: 6,
      rows: review.shares.map(({ id, kind, target, by, note, until }) => ({
        what: kind === "token" ? `token ${id} acts as ${target}` : `link ${id} opens the ${kind} ${target}`,
        date: `until ${until}`,
        detail: [by && `by ${by}`, note].filter(Boolean).join(": "),
      })),
    },
    {
      topic: "upcoming",
      title: `Ends within ${SOON_DAYS} days, or is yet to start`,
      room: 6,
      rows: review.upcoming.map(({ change, date, what, names, unaffected = [] }) => ({
        what,
        date: `${change} ${date}`,
        detail: some(
          names.map((name) => (unaffected.includes(name) ? `${name} (loses no access)` : name)),
          5,
        ),
      })),
    },
    {
      topic: "dormant",
      title: "Dormant accounts",
      room: 1,
      rows: dormant
        ? unlessEmpty(`${dormant.users.length} not seen since ${dormant.since}`, dormant.users, 8)
        : [{ what: "not known", detail: "there is no audit trail here; give --state or --url" }],
    },
    ...(dormant?.new.length
      ? [
          {
            topic: "new" as const,
            title: "New accounts that are not used yet",
            room: 1,
            rows: unlessEmpty(count(dormant.new.length, "user"), dormant.new, 8),
          },
        ]
      : []),
  ];
}

/** Those that say something in these rows. */
export function columnsOf(rows: readonly Row[]): (keyof Row)[] {
  return COLUMNS.filter((column) => rows.some((row) => row[column] && (row[column] !== NOBODY || column === "read")));
}

/** Several in one top folder become a count. */
function byFolder(names: readonly string[]): string[] {
  const groups = groupBy(names, (name) => /^[^/]+\//.exec(name)?.[0] ?? name);
  return Array.from(groups, ([folder, inside]) => (inside.length > 1 ? `${inside.length} in ${folder}` : inside[0]));
}
