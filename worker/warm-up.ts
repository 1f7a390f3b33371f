// V8 compiles each function and regular expression when it is first used. For a search that takes longer than the 10 ms
// that a request has on the free plan. Start-up has a second, so a search of a made-up page runs then.

import { entryOf } from "../src/base/collections.js";
import { ChunkTable, VisibleChunks } from "../src/search/chunk-table.js";
import { chunksIn, encodeChunks } from "../src/search/chunks.js";
import { languageOf } from "../src/search/language.js";
import { resultsHtml } from "../src/search/results-html.js";
import { search } from "../src/search/search.js";
import { indexDocuments } from "../src/search/small-index.js";
import { addressOfFile, type SearchStore } from "../src/search/store.js";
import { VisibleVolume } from "../src/search/vocabulary.js";
import type { Site } from "./site.js";

/** An expression is compiled once for Latin-1 and once for other text, and again, to machine code, on its second use. */
const TEXTS = [
  "The pears and apples were picked in 2020, by Ana.",
  "The café’s pears and apples were picked — in 2020.",
];
const QUERIES = ['how were the aples "pears and" pick* 2020', "the café’s apples — picked folder:yard"];

export async function warmUpSearch({ settings, say }: Site): Promise<void> {
  const language = await languageOf(settings.language);
  const texts = TEXTS.map((text) => encodeChunks([{ anchor: "pears", title: "Pears", hasHeading: true, text }]));
  const documents = texts.map((words) => ({
    path: "yard/Harvest",
    names: ["Harvest"],
    passages: [{ words, tags: ["fruit"] }],
    guards: [0],
  }));
  const { chunks, shards, vocabulary } = indexDocuments(documents, language, (_, bytes) => bytes.slice());
  const store: SearchStore = {
    language,
    visible: new VisibleChunks(new ChunkTable(chunks), () => true),
    pageCount: texts.length,
    shardCount: shards.length,
    shard: async (number) => entryOf(shards, number),
    volume: async (number) => new VisibleVolume(entryOf(vocabulary, number), () => true),
    document: async (number) => ({
      ...addressOfFile("", "yard/Harvest"),
      chunks: (first, count) => chunksIn(new TextEncoder().encode(entryOf(texts, number)), first, count),
    }),
  };
  for (const query of [...QUERIES, ...QUERIES]) resultsHtml(await search(store, query, 1, { withFacets: true }), say);
}
