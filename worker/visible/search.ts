import { entryOf } from "../../src/base/collections.js";
import { folderOf } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { VisiblePassages } from "../../src/search/passages.js";
import type { SearchStore } from "../../src/search/search.js";
import { Shard } from "../../src/search/shard.js";
import { Cache } from "../cache.js";
import { cachedReader } from "../unfiltered/storage.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";
import { textTables } from "./text.js";

const readShard = cachedReader((bytes) => new Shard(bytes));
const visibleByViewer = new Cache<VisiblePassages>("stored");
const decoder = new TextDecoder();

/** The whole index, and which of its passages the visitor may read. `search` counts no others. */
export async function searchStoreOf(scope: Scope): Promise<SearchStore> {
  const { site, index, viewer } = scope;
  const { shards } = index.manifest.catalogue;
  const [, passages] = await textTables(scope);
  let visible = visibleByViewer.get(viewer.id);
  if (!visible) {
    visible = new VisiblePassages(passages, (guard) => viewer.passes(guard));
    visibleByViewer.set(viewer.id, visible, visible.bytes);
  }
  return {
    visible,
    shardCount: shards.length,
    shard: async (number) => readShard(scope, entryOf(shards, number)),
    async page(number) {
      const page = VisiblePage.at(scope, number);
      const text = decoder.decode(await page.text("words"));
      return { title: page.title, url: pageUrl(site.basePath, page.name), folder: folderOf(page.name), text };
    },
  };
}
