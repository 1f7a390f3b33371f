import { entryOf } from "../../src/base/collections.js";
import { folderOf } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { Visible } from "../../src/search/passages.js";
import { resultsHtml } from "../../src/search/results-html.js";
import { type SearchStore, search } from "../../src/search/search.js";
import { Shard } from "../../src/search/shard.js";
import { Shelf } from "../cache.js";
import { textOf, textTables } from "../catalogue.js";
import type { Visit } from "../context.js";
import { askedPage } from "../lists.js";
import { sendText, sendView } from "../respond.js";
import { cachedReader } from "../storage.js";

const readShard = cachedReader((bytes) => new Shard(bytes));
const visibleTo = new Shelf<Visible>("stored");
const decoder = new TextDecoder();

export async function sendSearch(visit: Visit): Promise<Response> {
  const { site, request, url } = visit;
  const results = await search(await storeFor(visit), url.searchParams.get("q") ?? "", askedPage(visit));
  const accepted = request.headers.get("Accept") ?? "";
  if (accepted.includes("application/json") && !accepted.includes("text/html")) {
    return sendText(visit, "application/json", JSON.stringify(results));
  }
  return sendView(visit, "search", { query: results.query, content: { html: resultsHtml(results, site.say) } });
}

async function storeFor(visit: Visit): Promise<SearchStore> {
  const { site, viewer } = visit;
  const { catalogue, pages } = site.manifest;
  const [, passages] = await textTables(visit);
  let visible = visibleTo.get(viewer.id);
  if (!visible) {
    visible = new Visible(passages, (guard) => viewer.passes(guard));
    visibleTo.set(viewer.id, visible, visible.bytes);
  }
  return {
    visible,
    shardCount: catalogue.shards.length,
    shard: async (number) => readShard(visit, entryOf(catalogue.shards, number)),
    async page(number) {
      const page = entryOf(pages, number);
      const text = decoder.decode(await textOf(visit, number, "words"));
      return { title: site.titleOf(page), url: pageUrl(site.basePath, page[0]), folder: folderOf(page[0]), text };
    },
  };
}
