// Each folder's audience, and the pages and sections that have another.

import { effectiveGuard } from "../../acl/can.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy, memoize } from "../../base/collections.js";
import { folderOf, foldersAbove, type PageName, pageName } from "../../base/paths.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { sectionTargets } from "../targets.js";
import { type Holders, holdersAt, partsOfLabel } from "./holders.js";

const REVIEWED_RIGHTS = ["read", "write", "admin"] as const;

type ReviewedRight = (typeof REVIEWED_RIGHTS)[number];
export type HoldersByRight = Readonly<Record<ReviewedRight, Holders>>;

/** `pages` counts those of its subfolders too, unless they are listed themselves. */
export type FolderAudience = HoldersByRight & { readonly folder: string; readonly pages: number };

/** Has only the rights that differ from the folder's. A section is named like `Page:12`. */
export type Exception = Partial<HoldersByRight> & {
  readonly kind: "page" | "section";
  readonly names: readonly string[];
};

const namesIn = (holders?: Holders): string => JSON.stringify([holders?.who.toSorted(), holders?.but.toSorted()]);
const keyOf = (rights: Partial<HoldersByRight>): string =>
  REVIEWED_RIGHTS.map((right) => namesIn(rights[right])).join();

export function audiencesAt(wiki: WikiModel, time: number): { folders: FolderAudience[]; exceptions: Exception[] } {
  const { rules, pages } = wiki;
  const holdersOf = holdersAt(wiki, time);
  const onPage = (name: PageName): HoldersByRight => {
    const on = (right: ReviewedRight): Holders => holdersOf(effectiveGuard(right, (each) => rules.guard(name, each)));
    return { read: on("read"), write: on("write"), admin: on("admin") };
  };
  const inFolder = memoize((folder: PageName) => onPage(unwrittenPageIn(folder)));
  const isListed = memoize(
    (folder: PageName) => !folder.includes("/") || keyOf(inFolder(folder)) !== keyOf(inFolder(folderOf(folder))),
  );
  const byFolder = groupBy(pages, ({ name }) => foldersAbove(name).find(isListed) ?? pageName(""));
  const folders = Array.from(byFolder, ([folder, { length }]) => ({
    folder: `${folder}/`,
    pages: length,
    ...inFolder(folder),
  }));

  const exceptionOf = (page: Page): Partial<HoldersByRight> => {
    const [own, usual, owner] = [onPage(page.name), inFolder(folderOf(page.name)), rules.ownerOf(page)];
    const isOwner = (label: string): boolean => owner !== null && partsOfLabel(label).name === partsOf(owner).name;
    // All drafts share a row, whoever owns them.
    if (own.read.who.length === 1 && own.read.who.every(isOwner) && namesIn(own.read) !== namesIn(usual.read)) {
      return { read: { ...own.read, who: ["owner"] } };
    }
    // Most owners may change their pages, which would make each page an exception.
    const shown = (holders: Holders, right: ReviewedRight): Holders =>
      right === "read" ? holders : { ...holders, who: holders.who.filter((label) => !isOwner(label)) };
    const differing = REVIEWED_RIGHTS.filter(
      (right) => namesIn(shown(own[right], right)) !== namesIn(shown(usual[right], right)),
    );
    return Object.fromEntries(differing.map((right) => [right, shown(own[right], right)]));
  };
  const ofPages = pages
    .map((page) => ({ name: page.name, rights: exceptionOf(page), usual: inFolder(folderOf(page.name)) }))
    .filter(({ rights }) => Object.keys(rights).length > 0)
    .map(({ name, rights, usual }) => ({ kind: "page" as const, name, rights, isWider: isWider(rights, usual) }));
  const ofSections = sectionTargets(wiki).map(({ name, line, guards }) => ({
    kind: "section" as const,
    name: `${name}:${line}`,
    rights: { read: holdersOf(guards.read) },
    isWider: false,
  }));
  // What lets more people in comes first, as a short report may not show all.
  const all = [...ofPages, ...ofSections].sort((a, b) => Number(b.isWider) - Number(a.isWider));
  const exceptions = Array.from(groupBy(all, ({ kind, rights }) => kind + keyOf(rights)).values(), (same) => ({
    kind: same[0].kind,
    names: same.map(({ name }) => name),
    ...same[0].rights,
  }));
  return { folders: folders.sort((a, b) => (a.folder < b.folder ? -1 : 1)), exceptions };
}

function isWider(own: Partial<HoldersByRight>, usual: HoldersByRight): boolean {
  const isForAll = ({ who }: Holders): boolean => who.includes("everyone") || who.includes("signed-in");
  return REVIEWED_RIGHTS.some((right) => {
    const holders = own[right];
    return holders && (holders.users > usual[right].users || (isForAll(holders) && !isForAll(usual[right])));
  });
}
