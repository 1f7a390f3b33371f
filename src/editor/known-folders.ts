// The folders that exist for one person. Only pages that they may read count, so that no hidden folder has an effect.

import { indexPagesOf } from "../base/index-pages.js";
import { baseName, filePath, folderOf, foldersAbove, foldPath, type PageName } from "../base/paths.js";
import { defaultTitle } from "../base/url.js";
import type { Page } from "../model/page.js";
import { labelOf } from "../model/placing.js";
import type { EditContext } from "./edit-context.js";

const readablePages = (context: EditContext): Page[] =>
  context.wiki.pages.filter(({ name }) => context.can(name, "read"));

/** The folders that hold a page which this person may read, and those pages, folded. */
export function knownFolders(context: EditContext): Set<string> {
  const names = readablePages(context).map(({ name }) => foldPath(name));
  return new Set(names.flatMap((name) => [name, ...foldersAbove(name)]));
}

/** The folders directly in `parent` that menus may show under this title, as `hr` is shown under that of `hr/index`. */
export function foldersTitled(context: EditContext, parent: string, title: string): PageName[] {
  const all = new Set(readablePages(context).flatMap(({ name }) => foldersAbove(name).slice(0, -1)));
  const inside = [...all].filter((folder) => foldPath(folderOf(folder)) === foldPath(parent));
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
