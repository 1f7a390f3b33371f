// A review as a few tables, which text, Markdown and CSV lay out each in its own way.

import { groupBy } from "../../base/collections.js";
import type { HoldersByRight } from "./audiences.js";
import type { Holders } from "./holders.js";
import { type AccessReview, SOON_DAYS } from "./report.js";
import { COMMAND_WORDS, type ReviewWords } from "./words.js";

export const COLUMNS = ["what", "pages", "read", "readers", "write", "admin", "date", "detail"] as const;

export const TOPICS = ["people", "folder", "exception", "public", "share", "upcoming", "dormant", "new"] as const;

export type Row = Readonly<Partial<Record<(typeof COLUMNS)[number], string>>>;

export type Table = {
  /** For programs. */
  readonly topic: (typeof TOPICS)[number];
  readonly title: string;
  readonly rows: readonly Row[];
  /** How many rows a short review shows. */
  readonly room: number;
};

/** With `isShort`, long lists of names are cut. Other `words` give the same rows in the same order. */
export function tablesOf(review: AccessReview, isShort: boolean, words = COMMAND_WORDS): Table[] {
  const { count } = words;
  const some = (names: readonly string[], max: number): string => words.someOf(names, isShort ? max : names.length);
  const describe = ({ who, but }: Holders): string => {
    const admitted = some(who.map(words.holder), 3) || words.nobody;
    return but.length > 0 ? words.butNot(admitted, some(but.map(words.holder), 2)) : admitted;
  };
  const rightsOf = ({ read, write, admin }: Partial<HoldersByRight>): Row => ({
    read: read && describe(read),
    readers: read && String(read.users),
    write: write && describe(write),
    admin: admin && describe(admin),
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
          detail: words.admins(some(review.admins, 10)),
        },
        ...unlessEmpty(count(groups.length, "group"), groups, 12),
        ...review.providers.map(({ name, allow }) => ({
          what: words.provider(name),
          detail: words.letsIn(some(allow.map(words.holder), 8)),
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
        what: kind === "section" ? words.section(some(names, 3)) : some(names, 3),
        ...rightsOf(rights),
      })),
    },
    {
      topic: "public",
      title: "Public",
      room: 2,
      rows: [
        ...unlessEmpty(count(pages.length, "page"), isShort ? byFolder(pages, words) : pages, 6),
        ...unlessEmpty(count(files.length, "file"), isShort ? byFolder(files, words) : files, 6),
      ],
    },
    {
      topic: "share",
      title: "Links and tokens",
      room: 6,
      rows: review.shares.map((share) => ({
        what: words.share(share),
        date: words.until(share.until),
        detail: [share.by && words.by(share.by), share.note].filter(Boolean).join(": "),
      })),
    },
    {
      topic: "upcoming",
      title: `Ends within ${SOON_DAYS} days, or is yet to start`,
      room: 6,
      rows: review.upcoming.map((upcoming) => ({
        what: words.changing(upcoming),
        date: words.change(upcoming),
        detail: some(
          upcoming.names.map((name) => (upcoming.unaffected?.includes(name) ? words.unaffected(name) : name)),
          5,
        ),
      })),
    },
    {
      topic: "dormant",
      title: "Dormant accounts",
      room: 1,
      rows: dormant
        ? unlessEmpty(words.notSeen(dormant.users.length, dormant.since), dormant.users, 8)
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
export function columnsOf(rows: readonly Row[], { nobody } = COMMAND_WORDS): (keyof Row)[] {
  return COLUMNS.filter((column) => rows.some((row) => row[column] && (row[column] !== nobody || column === "read")));
}

/** Several in one top folder become a count. */
function byFolder(names: readonly string[], { inFolder }: ReviewWords): string[] {
  const groups = groupBy(names, (name) => /^[^/]+\//.exec(name)?.[0] ?? name);
  return Array.from(groups, ([folder, inside]) => (inside.length > 1 ? inFolder(inside.length, folder) : inside[0]));
}
