import type { GuardTable } from "../acl/guard-table.js";
import { entryOf } from "../base/collections.js";
import { indexPagesOf } from "../base/index-pages.js";
import { baseName, type FilePath, foldersAbove, foldPath, type PageName, pageName, TOP } from "../base/paths.js";
import { defaultTitle } from "../base/url.js";
import type { FolderEntry, Navigation } from "../format/navigation.js";
import type { FolderFacts } from "../model/generator.js";
import { type Page, unwrittenPageIn } from "../model/page.js";
import { labelOf, orderOf } from "../model/placing.js";
import { textsUnder } from "../model/properties.js";
import type { WikiOutline } from "../wiki/wiki.js";
import { addressKey, movedAddressOfFile, redirectsOf } from "./old-addresses.js";
import { ranksOf, type Sortable } from "./page-order.js";
import type { PreparedSite } from "./prepare.js";

/** What the worker makes each visitor's menu, lists and redirects from. */
export function describeNavigation({ wiki, listed, menu, attachments }: PreparedSite, guards: GuardTable): Navigation {
  const pages = listed.map(({ page }) => page);
  const { ranks, folders } = rankAll(pages, wiki);
  const movedFiles = [...attachments.keys()].flatMap((path) => {
    const from = movedAddressOfFile(path, wiki);
    return from === undefined ? [] : [[from, `/${path}`] as const];
  });
  const moved =
    wiki.moveLog.moves.length > 0 &&
    oldPathsOf([...pages.map(({ name }) => name), ...attachments.keys(), ...folders.map(([name]) => name)], wiki);
  return {
    ranks,
    folders,
    menu,
    homes: homesAmong(pages, ranks, wiki),
    redirects: [...movedFiles, ...redirectsOf(wiki)],
    ...(moved && { moved }),
    // The tool's settings have no rules of their own, so they count as a page at the top.
    linkReaders: guards.add(wiki.rules.guard(unwrittenPageIn(TOP), "read")),
  };
}

function oldPathsOf(paths: readonly string[], { moveLog }: WikiOutline): Navigation["moved"] {
  return [...new Set(paths.map(foldPath))].flatMap((to) =>
    moveLog.earlierPathsOf(to).map((from) => [foldPath(from), to] as const),
  );
}

function rankAll(pages: readonly Page[], wiki: WikiOutline): Pick<Navigation, "ranks" | "folders"> {
  const { links, language, layout, generator } = wiki.settings;
  const leading = layout === "docs" || generator !== null ? indexPagesOf(foldPath(TOP), generator) : [];
  const ofPages = pages.map((page): Sortable => {
    const key = foldPath(page.name);
    const order = orderOf(page) ?? (leading.includes(key) ? [Number.NEGATIVE_INFINITY] : undefined);
    return { order, label: labelOf(page, links), key };
  });
  const folders = [...foldersOf(pages, wiki)];
  const ofFolders = folders.map(
    ([name, { order, label = defaultTitle(baseName(name), links) }]): Sortable => ({
      order,
      label,
      key: `${foldPath(name)}/`,
    }),
  );
  const ranks = ranksOf([...ofPages, ...ofFolders], language);
  return {
    ranks: ranks.slice(0, pages.length),
    folders: folders.map(([name, { order, label }], index): FolderEntry => {
      const rank = entryOf(ranks, pages.length + index);
      return order || label ? [name, rank, { label, ...(order && { rank: true }) }] : [name, rank];
    }),
  };
}

function foldersOf(pages: readonly Page[], { writtenFor, paths }: WikiOutline): Map<PageName, FolderFacts> {
  const spelt = new Set<FilePath>(pages.flatMap(({ file }) => foldersAbove(file).slice(0, -1)));
  return new Map(
    Array.from(spelt, (folder) => [
      pageName(folder),
      writtenFor?.site.folderFactsOf?.(paths.inRepository(folder)) ?? {},
    ]),
  );
}

/** Best first. */
function homesAmong(
  pages: readonly Page[],
  ranks: readonly number[],
  { settings: { generator } }: WikiOutline,
): number[] {
  const tests: ((page: Page) => boolean | undefined)[] = [
    ({ facts }) => facts?.addresses.includes("/"),
    ({ facts }) => facts?.addresses.some((address) => addressKey(address) === ""),
    // Docusaurus's front page is mostly a program, and then the docs' own first page is the nearest thing.
    (page) => generator === "docusaurus" && textsUnder(page, "slug")[0]?.text === "/",
    ...indexPagesOf(foldPath(TOP), generator).map((key) => (page: Page) => foldPath(page.name) === key),
  ];
  const passing = (test: (typeof tests)[number]): number[] =>
    pages.flatMap((page, number) => (test(page) ? [number] : [])).sort((a, b) => entryOf(ranks, a) - entryOf(ranks, b));
  return [...new Set(tests.flatMap(passing))];
}
