import { ChunkTable, VisibleChunks } from "../../dist/search/chunk-table.js";
import { decodeChunks, encodeChunks } from "../../dist/search/chunks.js";
import { languageOf } from "../../dist/search/language.js";
import { indexDocuments } from "../../dist/search/small-index.js";
import { VisibleVolume } from "../../dist/search/vocabulary.js";

/** A store for `search` in memory, of pages `{name, text, isHidden}`. A hit's title is its page's name. */
export async function storeOf(pages, tag = "en") {
  const language = await languageOf(tag);
  const documents = pages.map(({ name, text = "", isHidden }) => ({
    path: name,
    names: [name],
    passages: [{ words: encodeChunks([{ anchor: "", title: "", hasHeading: false, text }]), tags: [] }],
    guards: [Number(Boolean(isHidden))],
  }));
  const { chunks, shards, vocabulary } = indexDocuments(documents, language, (_, bytes) => bytes);
  const passes = (guard) => guard === 0;
  return {
    language,
    visible: new VisibleChunks(new ChunkTable(chunks), passes),
    pageCount: pages.length,
    shardCount: shards.length,
    shard: async (number) => shards[number],
    volume: async (number) => new VisibleVolume(vocabulary[number], passes),
    async document(number) {
      const { path, passages } = documents[number];
      return {
        kind: "page",
        title: path,
        url: "",
        folder: "",
        chunks: (first, count) => decodeChunks(passages[0].words).slice(first, first + count),
      };
    },
  };
}
