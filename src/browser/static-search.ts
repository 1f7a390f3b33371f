import { wordingFrom } from "../base/wording.js";
import { ChunkTable, VisibleChunks } from "../search/chunk-table.js";
import { decodeChunks } from "../search/chunks.js";
import { languageOf } from "../search/language.js";
import type { Results } from "../search/results.js";
import { filtersIn, resultsHtml } from "../search/results-html.js";
import { search } from "../search/search.js";
import type { ExportedDocument, ExportedSearch, SearchStore } from "../search/store.js";
import { VisibleVolume } from "../search/vocabulary.js";

/** A failure is not kept, so the next search tries again. */
const fetched = new Map<string, Uint8Array>();

async function bytesOf(name: string): Promise<Uint8Array> {
  const known = fetched.get(name);
  if (known) return known;
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} of the search index cannot be fetched`);
  const bytes = new Uint8Array(await response.arrayBuffer());
  fetched.set(name, bytes);
  return bytes;
}

async function jsonOf<Value>(name: string): Promise<Value> {
  return JSON.parse(new TextDecoder().decode(await bytesOf(name)));
}

async function openStore(): Promise<SearchStore & Pick<ExportedSearch, "strings">> {
  const [about, chunks] = await Promise.all([jsonOf<ExportedSearch>("about.json"), bytesOf("chunks.bin")]);
  return {
    ...about,
    language: await languageOf(about.language),
    visible: new VisibleChunks(new ChunkTable(chunks), () => true),
    shard: (number) => bytesOf(`shard-${number}.bin`),
    volume: async (number) => new VisibleVolume(await bytesOf(`vocabulary-${number}.bin`), () => true),
    async document(number) {
      const { words, ...address } = await jsonOf<ExportedDocument>(`documents/${number}.json`);
      return { ...address, chunks: (first, count) => decodeChunks(words).slice(first, first + count) };
    },
  };
}

export async function find(query: string, page: number): Promise<Results> {
  return search(await openStore(), query, page);
}

/** The page of results, with the filters of the address that is open. */
export async function findAsHtml(query: string, page: number): Promise<string> {
  const store = await openStore();
  const options = { ...filtersIn(new URLSearchParams(location.search)), withFacets: true };
  return resultsHtml(await search(store, query, page, options), wordingFrom(store.strings)).text;
}
