import { readFileSync } from "node:fs";
import type { Guard } from "../acl/guard.js";
import { EVERYONE } from "../acl/guard-table.js";
import { folderOf } from "../acl/names.js";
import { packageFile } from "../build/package-files.js";
import { buildSearchIndex, searchableOf } from "../build/search-index.js";
import type { ListedPage, Site } from "../build/site.js";
import { pageUrl } from "../markdown/url.js";
import type { FoundPage } from "../search/search.js";
import type { Files } from "./crawl.js";

/** An index of its own for the browser, made from nothing but what the visitor may read. `search/static.ts` reads it. */
export function searchFiles(
  { wiki, theme }: Site,
  pages: readonly ListedPage[],
  reads: (guard: Guard) => boolean,
): Files {
  const searchable = pages
    .map(searchableOf)
    .map((each) => ({ ...each, passages: each.passages.filter(({ readers }) => reads(readers)) }));
  const { passages, shards } = buildSearchIndex(searchable, () => EVERYONE);
  const found = pages.map(
    ({ page }, number): FoundPage => ({
      title: page.title,
      url: pageUrl(wiki.settings.basePath, page.name),
      folder: folderOf(page.name),
      text: searchable[number]?.passages.map(({ text }) => text).join(" ") ?? "",
    }),
  );
  const files: [string, Uint8Array | string][] = [
    ["search.js", readFileSync(packageFile("dist/browser/search.js"))],
    ["about.json", JSON.stringify({ shardCount: shards.length, strings: theme.strings })],
    ["passages.bin", passages],
    ...shards.map((shard, number): [string, Uint8Array] => [`shards/${number}.bin`, shard]),
    ...found.map((page, number): [string, string] => [`pages/${number}.json`, JSON.stringify(page)]),
  ];
  return new Map(files.map(([name, content]) => [`-/search/${name}`, content]));
}
