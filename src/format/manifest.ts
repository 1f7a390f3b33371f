// What the build hands to the worker. Numerous entries are stored as arrays, to keep it small. Each kind has a pair of
// functions here that packs and unpacks it, and no other code reads one by position.

import type { EncodedGuards } from "../acl/guard-table.js";
import type { Group, Principal } from "../acl/membership.js";
import { RIGHTS, type Right } from "../acl/rights.js";
import { entryOf } from "../base/collections.js";
import type { GeneratorName } from "../base/generator-names.js";
import { required } from "../base/invariant.js";
import type { FilePath, PageName, PathKey } from "../base/paths.js";
import { baseName } from "../base/paths.js";
import { ALWAYS, isAlways, type TimeWindow } from "../base/time-window.js";
import type { LinkStyle } from "../base/url.js";
import { defaultTitle } from "../base/url.js";
import type { AccountEntry, AuthEntry, Revision, Ticket } from "./auth-manifest.js";
import type { Catalogue } from "./catalogue.js";
import type { EditingEntry, Uncommitted } from "./editing-manifest.js";
import type { MailEntry } from "./mail.js";
import type { Navigation } from "./navigation.js";
import type { Strings } from "./strings.js";

export const MANIFEST_FORMAT = 2;

/** The fewest characters in `GATEFOLD_SECRET`. Whoever guesses it can sign in as anyone. */
export const MIN_SECRET_LENGTH = 16;

/** Bytes in storage: the number of an asset, an offset and a length. */
export type Span = readonly [asset: number, offset: number, length: number];

/** What a page can be left out of, though it stays readable. With "lists" go backlinks, feeds and the sitemap. */
export type PageList = "menu" | "lists" | "search";

/** A page, a sidebar or a footer. */
export type PageEntry = {
  readonly name: PageName;
  readonly title: string;
  /** What menus call it. */
  readonly label: string;
  readonly leftOutOf: readonly PageList[];
  /** Its number in `policies`. */
  readonly policy: number;
  readonly span: Span;
  /** Whom to ask for access. Stored only under `refuse: explain`. */
  readonly owner: string | undefined;
  readonly aliases: readonly string[];
  /** The pages that its `redirect` may mean, best first. */
  readonly redirect: readonly PageName[];
};

/** `more` holds only what differs from the default. */
export type PackedPage = readonly [
  name: PageName,
  policy: number,
  ...span: Span,
  more?: Partial<Pick<PageEntry, "title" | "label" | "leftOutOf" | "owner" | "aliases" | "redirect">>,
];

export function packPage(
  { name, title, label, leftOutOf, policy, span, owner, aliases, redirect }: PageEntry,
  links: LinkStyle,
): PackedPage {
  const more = {
    ...(title !== defaultTitle(baseName(name), links) && { title }),
    ...(label !== title && { label }),
    ...(leftOutOf.length > 0 && { leftOutOf }),
    ...(owner !== undefined && { owner }),
    ...(aliases.length > 0 && { aliases }),
    ...(redirect.length > 0 && { redirect }),
  };
  return Object.keys(more).length === 0 ? [name, policy, ...span] : [name, policy, ...span, more];
}

export function unpackPage([name, policy, asset, offset, length, more]: PackedPage, links: LinkStyle): PageEntry {
  const title = more?.title ?? defaultTitle(baseName(name), links);
  return {
    name,
    title,
    label: more?.label ?? title,
    leftOutOf: more?.leftOutOf ?? [],
    policy,
    span: [asset, offset, length],
    owner: more?.owner,
    aliases: more?.aliases ?? [],
    redirect: more?.redirect ?? [],
  };
}

/** Single fields, for a pass over every page, in which unpacking each would cost too much. */
export const packedPage = {
  name: (page: PackedPage): PageName => page[0],
  policy: (page: PackedPage): number => page[1],
  aliases: (page: PackedPage): readonly string[] => page[5]?.aliases ?? [],
  isIn: (page: PackedPage, list: PageList): boolean => !page[5]?.leftOutOf?.includes(list),
};

/** An attachment, or a file of the theme. */
export type FileEntry = {
  readonly path: FilePath;
  readonly guard: number;
  /** A large file goes on in the next assets, so read it by `rangesOf`. */
  readonly span: Span;
  /** Its Content-Type. */
  readonly type: string;
  readonly digest: string;
};

export type PackedFile = readonly [path: FilePath, guard: number, ...span: Span, type: string, digest: string];

export function packFile({ path, guard, span, type, digest }: FileEntry): PackedFile {
  return [path, guard, ...span, type, digest];
}

export function unpackFile([path, guard, asset, offset, length, type, digest]: PackedFile): FileEntry {
  return { path, guard, span: [asset, offset, length], type, digest };
}

/** A guard for each right, in the order of `RIGHTS`. */
export type PackedPolicy = readonly number[];

export function packPolicy(guardOf: (right: Right) => number): PackedPolicy {
  return RIGHTS.map(guardOf);
}

export function guardIn(policy: PackedPolicy, right: Right): number {
  return entryOf(policy, RIGHTS.indexOf(right));
}

export type UserEntry = AccountEntry & {
  readonly displayName: string;
  readonly hash: string | null;
  readonly invite: Ticket | null;
  /** Changes with the hash and the invitation. That ends their sessions, and any password that they set themselves. */
  readonly stamp: string;
  /** Outside it, they are as if disabled. */
  readonly window: TimeWindow;
};

/** `more` holds only what differs from a user who has nothing but a name. */
type PackedUser = readonly [name: string, hash: string | null, stamp: string, more?: Partial<UserEntry>];

export function packUser({ name, hash, stamp, displayName, emails, logins, invite, window }: UserEntry): PackedUser {
  const more = {
    ...(displayName !== name && { displayName }),
    ...(emails.length > 0 && { emails }),
    ...(logins.length > 0 && { logins }),
    ...(invite && { invite }),
    ...(!isAlways(window) && { window }),
  };
  return Object.keys(more).length === 0 ? [name, hash, stamp] : [name, hash, stamp, more];
}

export function unpackUser([name, hash, stamp, more]: PackedUser): UserEntry {
  return { name, hash, stamp, displayName: name, emails: [], logins: [], invite: null, window: ALWAYS, ...more };
}

/** A password that someone chose through an invitation is in the state, and has no hash here. */
export function takesPasswords({ users }: Manifest): boolean {
  return users.map(unpackUser).some(({ hash, invite }) => hash !== null || invite !== null);
}

/** Members are numbers in `principals`. */
type PackedGroup = readonly [name: string, members: readonly number[], except: readonly number[]];

export function packGroup({ name, members, except }: Group, numberOf: (who: Principal) => number): PackedGroup {
  return [name, members.map(numberOf), except.map(numberOf)];
}

export function unpackGroups({ groups, principals }: Pick<Manifest, "groups" | "principals">): Group[] {
  const named = (number: number): Principal => entryOf(principals, number);
  return groups.map(([name, members, except]) => ({ name, members: members.map(named), except: except.map(named) }));
}

/** Where a `StoredRules` of origin-table.ts lies, and the number of the first page that it covers. */
type PackedRun = readonly [firstPage: number, ...span: Span];

export function packRun(firstPage: number, span: Span): PackedRun {
  return [firstPage, ...span];
}

/** The run that covers a page, and the page's position in it. */
export function runOf(runs: readonly PackedRun[], page: number): { span: Span; position: number } {
  const [firstPage, ...span] = required(
    runs.findLast(([first]) => first <= page),
    "the rules of a page",
  );
  return { span, position: page - firstPage };
}

/** The theme's templates that are stored once, for the worker to fill. */
export const VIEWS = [
  "login",
  "logout",
  "password",
  "invite",
  "forgot",
  "consent",
  "message",
  "list",
  "search",
  "editor",
  "signed-in",
  "signed-out",
] as const;
export type ViewName = (typeof VIEWS)[number];

/** A folder of the wiki whose files are those of another repository. A null branch is its default one. */
export type MountEntry = { readonly folder: FilePath; readonly repo: string; readonly branch: string | null };

/** The wiki's settings, as far as the worker needs them. */
export type SiteEntry = {
  readonly title: string;
  readonly origin: string | null;
  readonly basePath: string;
  readonly refuse: "hide" | "explain";
  readonly links: LinkStyle;
  readonly generator: GeneratorName | null;
  readonly layout: "docs" | "wiki";
  readonly language: string;
  /** The paths of the wiki's old addresses, folded, longest first. */
  readonly oldPaths: readonly PathKey[];
  /** The hosts whose players may be framed. Absent if there are none. */
  readonly embeds?: readonly string[];
  /** Whom to ask for access to a page that has no owner. */
  readonly contacts: readonly string[];
};

export type Manifest = EncodedGuards & {
  readonly format: number;
  readonly site: SiteEntry;
  readonly strings: Strings;
  /** Pages with the same rules share one. */
  readonly policies: readonly PackedPolicy[];
  readonly groups: readonly PackedGroup[];
  /** Disabled users are left out. */
  readonly users: readonly PackedUser[];
  readonly auth: AuthEntry;
  /** Each moment at which a window opens or closes, in order. Between two of them, no answer depends on the time. */
  readonly moments: readonly number[];
  /** Null outside git. It is for the audit trail, and never in a response to visitors. */
  readonly revision: Revision | null;
  /** A digest of the rest of the manifest, to tell builds apart in the audit trail. */
  readonly digest: string;
  /** Absent if editing in the browser is off. */
  readonly editing?: EditingEntry;
  /** Absent if the wiki sends no mail. */
  readonly mail?: MailEntry;
  readonly mounts?: readonly MountEntry[];
  readonly uncommitted?: readonly Uncommitted[];
  /** Asset keys. */
  readonly assets: readonly string[];
  /** By folder and name. A page's place here is its number. */
  readonly pages: readonly PackedPage[];
  readonly navigation: Navigation;
  readonly catalogue: Catalogue;
  /** Where each page's rules were written, for the access page. */
  readonly origins: readonly PackedRun[];
  /** Sidebars and footers. */
  readonly asides: readonly PackedPage[];
  readonly files: readonly PackedFile[];
  /** The theme's own files, which anyone may fetch. */
  readonly theme: readonly PackedFile[];
  readonly views: Readonly<Record<ViewName, Span>>;
};
