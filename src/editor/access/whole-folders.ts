import { groupBy } from "../../base/collections.js";
import { foldersAbove, type PageName } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { Subject } from "./subject.js";

/** A page, or a folder that stands for all its pages. */
export type PageOrFolder = { readonly name: PageName; readonly page?: Page };

/**
 * Shortens a list of some of a subject's pages: a folder within it stands for its pages if the list has them all, and
 * more than one. Only the pages that the person may read count. Folders come first.
 */
export function byWholeFolders(subject: Subject, pages: readonly Page[]): PageOrFolder[] {
  const listed = new Set(pages.map(({ name }) => name));
  const partial = new Set(subject.pages.flatMap(({ name }) => (listed.has(name) ? [] : foldersAbove(name))));
  const isWhole = (folder: PageName): boolean => folder.length > subject.name.length && !partial.has(folder);
  const groups = [...groupBy(pages, ({ name }) => foldersAbove(name).findLast(isWhole))];
  const folders = groups.flatMap(([name, within]) => (name !== undefined && within.length > 1 ? { name, within } : []));
  const covered = new Set(folders.flatMap(({ within }) => within));
  return [
    ...folders.map(({ name }) => ({ name })),
    ...pages.flatMap((page) => (covered.has(page) ? [] : { name: page.name, page })),
  ];
}
