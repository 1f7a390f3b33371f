// One search, from the query to its results. The worker runs it, and so does the browser in an export.
import { required } from "../base/invariant.js";
import type { VisiblePassages } from "./passages.js";
import { parseQuery, QUERY_LIMITS } from "./query.js";
import { rank } from "./rank.js";
import type { Results } from "./results.js";
import { type Shard, shardOf } from "./shard.js";
import { markMatches, snippetsFor } from "./snippet.js";

const RESULTS = { perPage: 10, pages: 100 };

export type FoundPage = {
  readonly title: string;
  readonly url: string;
  readonly folder: string;
  /** All the words of it that the visitor may read. */
  readonly text: string;
};

export interface SearchStore {
  readonly visible: VisiblePassages;
  readonly shardCount: number;
  shard(number: number): Promise<Shard>;
  page(number: number): Promise<FoundPage>;
}

export async function search(store: SearchStore, typed: string, askedPage: number): Promise<Results> {
  const query = typed.slice(0, QUERY_LIMITS.characters);
  const page = Math.min(askedPage, RESULTS.pages);
  const clauses = parseQuery(query);
  const numbers = new Set(clauses.flat().map(({ text }) => shardOf(text, store.shardCount)));
  const shards = new Map(await Promise.all([...numbers].map(async (each) => [each, await store.shard(each)] as const)));
  const shardFor = (term: string): Shard =>
    required(shards.get(shardOf(term, store.shardCount)), "a shard of the index");

  const { total, best } = rank(clauses, shardFor, store.visible, page * RESULTS.perPage);
  const found = await Promise.all(best.slice((page - 1) * RESULTS.perPage).map((number) => store.page(number)));
  const snippetOf = snippetsFor(clauses);
  const results = found.map(({ text, ...hit }) => ({
    ...hit,
    kind: "page" as const,
    section: null,
    missing: [],
    titleHtml: markMatches(hit.title, clauses).text,
    snippetHtml: snippetOf(text).text,
  }));
  return {
    query,
    total,
    page,
    pages: Math.min(RESULTS.pages, Math.ceil(total / RESULTS.perPage)),
    results,
    leftOut: [],
    corrected: [],
    filters: { folders: [], tags: [] },
  };
}
