import { entryOf, lazy, memoize } from "../../src/base/collections.js";
import { unpackFile } from "../../src/format/manifest.js";
import { ChunkTable, VisibleChunks } from "../../src/search/chunk-table.js";
import { chunksIn } from "../../src/search/chunks.js";
import { languageOf } from "../../src/search/language.js";
import { addressOfFile, addressOfPage, type DocumentAddress, type SearchStore } from "../../src/search/store.js";
import { VisibleVolume } from "../../src/search/vocabulary.js";
import { Cache } from "../cache.js";
import { cachedReader } from "../unfiltered/storage.js";
import { VisiblePage } from "./page.js";
import type { Scope } from "./scope.js";
import { visibleTexts } from "./text.js";

const readBytes = cachedReader((bytes) => bytes);
const readChunkTable = cachedReader((bytes) => new ChunkTable(bytes));
const visibleByViewer = new Cache<VisibleChunks>("stored");

/** The whole index, and which of its chunks and words the visitor may read. `search` counts no others. */
export async function searchStoreOf(scope: Scope): Promise<SearchStore> {
  const { site, index, viewer } = scope;
  const { chunks, shards, vocabulary } = index.manifest.catalogue.index;
  const passes = (guard: number): boolean => viewer.passes(guard);
  let visible = visibleByViewer.get(viewer.id);
  if (!visible) {
    visible = new VisibleChunks(await readChunkTable(scope, chunks), passes);
    visibleByViewer.set(viewer.id, visible, visible.bytes);
  }
  const texts = lazy(() => visibleTexts(scope));
  return {
    language: await languageOf(site.settings.language),
    visible,
    pageCount: index.manifest.pages.length,
    shardCount: shards.length,
    shard: async (number) => readBytes(scope, entryOf(shards, number)),
    volume: memoize(async (number) => new VisibleVolume(await readBytes(scope, entryOf(vocabulary, number)), passes)),
    async document(number) {
      const address = addressOf(scope, number);
      const words = await (await texts())(number, "words");
      return { ...address, chunks: (first, count) => chunksIn(words, first, count) };
    },
  };
}

/** Throws if the visitor may not read the document. */
function addressOf(scope: Scope, number: number): DocumentAddress {
  const { site, index, viewer } = scope;
  const { pages, files } = index.manifest;
  if (number < pages.length) return addressOfPage(site.basePath, VisiblePage.at(scope, number));
  const { path, guard } = unpackFile(entryOf(files, number - pages.length));
  if (!viewer.passes(guard)) throw new Error("a file was found for a visitor who may not read it");
  return addressOfFile(site.basePath, path);
}
