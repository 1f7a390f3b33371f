import { readFileSync } from "node:fs";
import type { Guard } from "../../acl/guard.js";
import { EVERYONE } from "../../acl/guard-table.js";
import { entryOf } from "../../base/collections.js";
import { folderOf } from "../../base/paths.js";
import { pageUrl } from "../../base/url.js";
import { titlesOf } from "../../model/properties.js";
import type { FoundPage } from "../../search/search.js";
import { indexTexts } from "../../search/small-index.js";
import type { ListedPage } from "../../site/link-wiki.js";
import { allPassages } from "../../site/passages.js";
import { packageFile } from "../../system/package-files.js";
import { wordsIn } from "../batch/format.js";
import type { RenderedSite } from "../pipeline.js";
import type { ExportedFiles } from "./crawl.js";

/** The files with which the browser searches an export. They are made only from what the visitor may read. */
export function searchFiles(
  { wiki, theme, rendered }: RenderedSite,
  pages: readonly ListedPage[],
  reads: (guard: Guard) => boolean,
): ExportedFiles {
  const found = pages.map(({ page, passage: own }): FoundPage => {
    const passages = allPassages(own);
    const cached = rendered.cached(page);
    const words = wordsIn(cached, cached.bytes());
    const text = words.flatMap(({ passage, text }) => (reads(entryOf(passages, passage).readers) ? text : [])).join("");
    return { title: page.title, url: pageUrl(wiki.settings.basePath, page.name), folder: folderOf(page.name), text };
  });
  const { passages, shards } = indexTexts(
    pages.flatMap(({ page }, number) => [
      ...titlesOf(page).map((text) => ({ page: number, guard: EVERYONE, isName: true, text })),
      { page: number, guard: EVERYONE, isName: false, text: entryOf(found, number).text },
    ]),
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
