import { entryOf } from "../../src/base/collections.js";
import { folderOf } from "../../src/base/paths.js";
import { pageUrl } from "../../src/base/url.js";
import { VisiblePassages } from "../../src/search/passages.js";
import { resultsHtml } from "../../src/search/results-html.js";
import { type SearchStore, search } from "../../src/search/search.js";
import { Shard } from "../../src/search/shard.js";
import { Cache } from "../cache.js";
import { textOf, textTables } from "../catalogue.js";
import type { VisitorContext } from "../context.js";
import { askedPage } from "../lists.js";
import { sendText, sendView } from "../respond.js";
import { cachedReader } from "../storage.js";

const readShard = cachedReader((bytes) => new Shard(bytes));
const visibleTo = new Cache<VisiblePassages>("stored");
const decoder = new TextDecoder();

export async function sendSearch(context: VisitorContext): Promise<Response> {
  const { site, request, url } = context;
  const results = await search(await storeFor(context), url.searchParams.get("q") ?? "", askedPage(context));
  const accepted = request.headers.get("Accept") ?? "";
  if (accepted.includes("application/json") && !accepted.includes("text/html")) {
    return sendText(context, "application/json", JSON.stringify(results));
  }
  return sendView(context, "search", { query: results.query, content: resultsHtml(results, site.say) });
}

async function storeFor(context: VisitorContext): Promise<SearchStore> {
  const { site, viewer } = context;
  const { catalogue, pages } = site.manifest;
  const [, passages] = await textTables(context);
  let visible = visibleTo.get(viewer.id);
  if (!visible) {
    visible = new VisiblePassages(passages, (guard) => viewer.passes(guard));
    visibleTo.set(viewer.id, visible, visible.bytes);
  }
  return {
    visible,
    shardCount: catalogue.shards.length,
    shard: async (number) => readShard(context, entryOf(catalogue.shards, number)),
    async page(number) {
      const page = entryOf(pages, number);
      const text = decoder.decode(await textOf(context, number, "words"));
      return { title: site.titleOf(page), url: pageUrl(site.basePath, page[0]), folder: folderOf(page[0]), text };
    },
  };
}
