// What the build hands to the worker. docs/architecture.md describes it.

import type { EncodedGuards } from "../acl/guard-table.js";
import type { Group, Principal } from "../acl/membership.js";
import { entryOf } from "../base/collections.js";
import type { LinkStyle } from "../base/url.js";
import type { AccountEntry, AuthEntry, Revision, Ticket } from "./auth-manifest.js";
import type { Catalogue } from "./catalogue.js";
import type { EditingEntry, Uncommitted } from "./editing-manifest.js";
import type { Strings } from "./strings.js";

export const MANIFEST_FORMAT = 1;

/** The fewest characters in `GATEFOLD_SECRET`. Whoever guesses it can sign in as anyone. */
export const SHORTEST_SECRET = 16;

/** Bytes in storage: the number of an asset, an offset and a length. */
export type Span = readonly [asset: number, offset: number, length: number];

export type PageEntry = readonly [
  name: string,
  policy: number,
  ...span: Span,
  /** Only what differs from the default. */
  more?: {
    readonly title?: string;
    readonly owner?: string;
    readonly aliases?: readonly string[];
    readonly redirect?: readonly string[];
  },
];

export type FileEntry = readonly [path: string, guard: number, ...span: Span, type: string, digest: string];

export type UserEntry = AccountEntry & {
  readonly displayName: string;
  readonly hash: string | null;
  readonly invite: Ticket | null;
  /** Changes with the hash and the invitation. Cookies, and a password of the user's own, end when it does. */
  readonly stamp: string;
};

/** `more` holds only what differs from a user who has nothing but a name. */
export type StoredUser = readonly [name: string, hash: string | null, stamp: string, more?: Partial<UserEntry>];

export function packUser({ name, hash, stamp, displayName, emails, logins, invite }: UserEntry): StoredUser {
  const more = {
    ...(displayName !== name && { displayName }),
    ...(emails.length > 0 && { emails }),
    ...(logins.length > 0 && { logins }),
    ...(invite && { invite }),
  };
  return Object.keys(more).length === 0 ? [name, hash, stamp] : [name, hash, stamp, more];
}

export function unpackUser([name, hash, stamp, more]: StoredUser): UserEntry {
  return { name, hash, stamp, displayName: name, emails: [], logins: [], invite: null, ...more };
}

export function unpackGroups({ groups, principals }: Pick<Manifest, "groups" | "principals">): Group[] {
  const named = (number: number): Principal => entryOf(principals, number);
  return groups.map(([name, members, except]) => ({ name, members: members.map(named), except: except.map(named) }));
}

export const VIEWS = [
  "login",
  "logout",
  "password",
  "invite",
  "message",
  "list",
  "search",
  "editor",
  "signed-in",
  "signed-out",
] as const;
export type ViewName = (typeof VIEWS)[number];

/** A folder of the wiki whose files are those of another repository. A null branch is its default one. */
export type MountEntry = { readonly folder: string; readonly repo: string; readonly branch: string | null };

export type Manifest = EncodedGuards & {
  readonly format: number;
  readonly site: {
    readonly title: string;
    readonly origin: string | null;
    readonly basePath: string;
    readonly refuse: "hide" | "explain";
    readonly links: LinkStyle;
    readonly language: string;
    /** The paths of the wiki's old addresses, folded, longest first. */
    readonly oldPaths: readonly string[];
    /** Whom to ask for access to a page that has no owner. */
    readonly contacts: readonly string[];
  };
  /** The wording of what the worker says. */
  readonly strings: Strings;
  /** For each distinct set of rules, a guard for each right, in the order of `RIGHTS`. */
  readonly policies: readonly (readonly number[])[];
  readonly groups: readonly (readonly [name: string, members: readonly number[], except: readonly number[]])[];
  /** Disabled users are left out. */
  readonly users: readonly StoredUser[];
  readonly auth: AuthEntry;
  /** Null outside git. For the audit trail: it is never in a response to visitors. */
  readonly revision: Revision | null;
  /** Of all the rest, to tell builds apart in the trail. */
  readonly digest: string;
  /** Absent if editing in the browser is off. */
  readonly editing?: EditingEntry;
  readonly mounts?: readonly MountEntry[];
  readonly uncommitted?: readonly Uncommitted[];
  /** Asset keys. */
  readonly assets: readonly string[];
  /** In list order. */
  readonly pages: readonly PageEntry[];
  readonly catalogue: Catalogue;
  /** Where the rules of each run of pages were written: a `StoredRules`, for the access page. */
  readonly origins: readonly (readonly [firstPage: number, ...span: Span])[];
  /** Sidebars and footers. */
  readonly asides: readonly PageEntry[];
  readonly files: readonly FileEntry[];
  /** The theme's own files, which anyone may fetch. */
  readonly theme: readonly FileEntry[];
  readonly views: Readonly<Record<ViewName, Span>>;
};

/**
 * A stored page is one line of JSON that lists these, followed by the bytes. A number is that many bytes for
 * every reader, a pair is bytes for those whom a guard admits, and the others are slots for the worker to fill.
 */
export type StoredSegment = number | readonly [guard: number, length: number] | string | StoredList;

/** A slot that comes with the pages that it may list, each with the guard of those who are shown it. */
export type StoredList = { readonly slot: string; readonly pages: readonly (readonly [name: string, guard: number])[] };
