// Search in an export. This runs in the browser, and reads the files that lie beside it.
import { wordingFrom } from "../base/wording.js";
import { PassageTable, VisiblePassages } from "../search/passages.js";
import type { Results } from "../search/results.js";
import { resultsHtml } from "../search/results-html.js";
import { type FoundPage, type SearchStore, search } from "../search/search.js";
import { Shard } from "../search/shard.js";

async function bytesOf(name: string): Promise<Uint8Array> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} of the search index cannot be fetched`);
  return new Uint8Array(await response.arrayBuffer());
}

async function jsonOf<Value>(name: string): Promise<Value> {
  return JSON.parse(new TextDecoder().decode(await bytesOf(name)));
}

const [{ shardCount, strings }, passages] = await Promise.all([
  jsonOf<{ shardCount: number; strings: Record<string, string> }>("about.json"),
  bytesOf("passages.bin"),
]);

const store: SearchStore = {
  visible: new VisiblePassages(new PassageTable(passages), () => true),
  shardCount,
  shard: async (number) => new Shard(await bytesOf(`shards/${number}.bin`)),
  page: (number) => jsonOf<FoundPage>(`pages/${number}.json`),
};

export function find(query: string, page: number): Promise<Results> {
  return search(store, query, page);
}

export async function findAsHtml(query: string, page: number): Promise<string> {
  return resultsHtml(await find(query, page), wordingFrom(strings)).text;
}
