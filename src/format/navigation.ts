// The order of pages, the menu and the old addresses, before they are made for a visitor. Pages are known by their numbers.

import type { PageName, PathKey } from "../base/paths.js";

/** A longer chain of redirects counts as a circle. */
export const MAX_REDIRECTS = 10;

export type Navigation = {
  /** By page number. Pages and folders share one scale, and no two have the same rank. */
  readonly ranks: readonly number[];
  readonly folders: readonly FolderEntry[];
  /** Absent if the menu is the folders. */
  readonly menu?: readonly MenuEntry[];
  /** `/` shows the first of these pages that the visitor may read. */
  readonly homes: readonly number[];
  /** From a `bareAddress` to a path in the wiki with any `#fragment`, or to another site's URL. */
  readonly redirects: readonly (readonly [from: PathKey, to: string])[];
  /** From an old path to each page, file or folder that has had it. Absent if nothing has been moved. */
  readonly moved?: readonly (readonly [from: PathKey, to: PathKey])[];
  /** The guard of those who are told the addresses of other sites in `menu` and `redirects`. */
  readonly linkReaders: number;
};

/**
 * A folder takes the rank and label of its index page, unless it has none or `states` its own. Each spelling of its name
 * has an entry, since only hidden pages may use one of them.
 */
export type FolderEntry = readonly [
  name: PageName,
  rank: number,
  states?: { readonly label?: string; readonly rank?: true },
];

/** A bare number is a page under its own label. */
export type MenuEntry = number | PageInMenu | GroupInMenu | LinkInMenu | { readonly folder: PathKey };

/** The first of `pages` that the visitor may read. For a file that is missing there are none. */
export type PageInMenu = {
  readonly pages: readonly number[];
  readonly label?: string;
  /** With its `#`. */
  readonly fragment?: string;
  readonly items?: readonly MenuEntry[];
  /** Without the page, its items go too, and do not move up. */
  readonly takesItems?: true;
  /** Without the page, its items stay in a group with this label. */
  readonly group?: string;
};

/** A part is a group that is shown as a heading. */
export type GroupInMenu = { readonly label: string; readonly items: readonly MenuEntry[]; readonly isPart?: true };

export type LinkInMenu = { readonly label: string; readonly url: string };
