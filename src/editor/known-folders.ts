// The folders that exist for one person. Only pages that they may read count, so that no hidden folder has an effect.

import { indexPagesOf } from "../base/index-pages.js";
import { baseName, filePath, folderOf, foldersAbove, foldPath, type PageName } from "../base/paths.js";
import { defaultTitle } from "../base/url.js";
import { type Page, unwrittenPageIn } from "../model/page.js";
import { labelOf } from "../model/placing.js";
import type { EditContext } from "./edit-context.js";

export type OfferedFolder = { readonly name: PageName; readonly title: string };

const readablePages = (context: EditContext): Page[] =>
  context.wiki.pages.filter(({ name }) => context.can(name, "read"));

const readableFolders = (context: EditContext): PageName[] => [
  ...new Set(readablePages(context).flatMap(({ name }) => foldersAbove(name).slice(0, -1))),
];

/** The folders to offer for a new or moved page, each with the titles of those above it and its own. */
export function foldersToCreateIn(context: EditContext): OfferedFolder[] {
  const folders = readableFolders(context);
  const titles = new Map(folders.map((folder) => [folder, titlesOf(context, folder).at(-1)]));
  const titleOf = (folder: PageName): string =>
    [folder, ...foldersAbove(folder)]
      .flatMap((each) => titles.get(each) ?? [])
      .reverse()
      .join(" › ");
  const { compare } = new Intl.Collator(context.wiki.settings.language);
  return folders
    .filter((folder) => context.mayCreate(unwrittenPageIn(folder)))
    .map((name) => ({ name, title: titleOf(name) }))
    .sort((a, b) => compare(a.title, b.title));
}

/** The folders that hold a page which this person may read, and those pages, folded. */
export function knownFolders(context: EditContext): Set<string> {
  const names = readablePages(context).map(({ name }) => foldPath(name));
  return new Set(names.flatMap((name) => [name, ...foldersAbove(name)]));
}

/** The folders directly in `parent` that menus may show under this title, as `hr` is shown under that of `hr/index`. */
export function foldersTitled(context: EditContext, parent: string, title: string): PageName[] {
  const inside = readableFolders(context).filter((folder) => foldPath(folderOf(folder)) === foldPath(parent));
  const titled = inside.filter((folder) => titlesOf(context, folder).map(foldPath).includes(foldPath(title)));
  return [...new Map(titled.map((folder) => [foldPath(folder), folder])).values()];
}

function titlesOf(context: EditContext, folder: PageName): string[] {
  const { settings, writtenFor, paths } = context.wiki;
  const heads = [folder, ...indexPagesOf(foldPath(folder), settings.generator)].flatMap(
    (name) => context.readable(name as PageName) ?? [],
  );
  const stated = writtenFor?.site.folderFactsOf?.(paths.inRepository(filePath(folder)))?.label;
  return [
    stated ?? defaultTitle(baseName(folder), settings.links),
    ...heads.flatMap((page) => [page.title, labelOf(page, settings.links)]),
  ];
}
