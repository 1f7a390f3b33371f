// One search, from the query to its results. The worker runs it, and so does the browser in an export.

import { required } from "../base/invariant.js";
import { Buckets } from "./buckets.js";
import { type Chunk, fragmentOf } from "./chunks.js";
import { Coverage } from "./coverage.js";
import { facetsOf, filtered, joinFilters } from "./filters.js";
import { parseQuery, QUERY_LIMITS } from "./query.js";
import { rank } from "./rank.js";
import { resolve } from "./resolve.js";
import type { Filters, Hit, Results } from "./results.js";
import { Highlighter, SNIPPET } from "./snippet.js";
import type { FoundDocument, SearchStore } from "./store.js";

const RESULTS = { perPage: 10, pages: 100 };
const CHUNKS_IN_SNIPPET = 3;

/** The filters are added to those in the query. */
export type SearchOptions = Partial<Filters> & { readonly withFacets?: boolean };

export async function search(
  store: SearchStore,
  typed: string,
  askedPage: number,
  options: SearchOptions = {},
): Promise<Results> {
  const { visible, language, pageCount } = store;
  const query = typed.slice(0, QUERY_LIMITS.characters);
  const page = Math.min(askedPage, RESULTS.pages);
  const parsed = parseQuery(query, language);
  const filters = joinFilters(parsed.filters, options);
  const isFiltered = filters.folders.length + filters.tags.length > 0;

  const buckets = new Buckets(store);
  if (isFiltered || options.withFacets) buckets.reserveLabels();
  const { sought, leftOut, corrected } = await resolve(parsed.clauses, store, buckets);
  const allowed = isFiltered ? filtered(filters, buckets, visible) : undefined;
  const coverage = new Coverage(sought, visible);
  const isHit = (document: number): boolean => coverage.holdsQuoted(document) && (allowed?.has(document) ?? true);
  // Filters alone list all that passes them.
  const hits = parsed.clauses.length === 0 ? [...(allowed ?? [])] : coverage.documents.filter(isHit);

  const highlighter = new Highlighter(sought);
  const shown = rank(hits, coverage, pageCount, page * RESULTS.perPage).slice((page - 1) * RESULTS.perPage);
  const found = await Promise.all(shown.map(async (number) => ({ number, document: await store.document(number) })));
  const results = found.map(({ number, document }) => hitOf(document, number, coverage, highlighter));
  const total = hits.length;
  return {
    query,
    total,
    page,
    pages: Math.min(RESULTS.pages, Math.ceil(total / RESULTS.perPage)),
    results,
    leftOut,
    // A term has lost its accents.
    corrected: corrected.map((each) => ({
      ...each,
      word: highlighter.spellings.get(each.word)?.toLowerCase() ?? each.word,
    })),
    filters,
    ...(options.withFacets && { facets: facetsOf(hits, filters, buckets, visible) }),
  };
}

function hitOf(
  { chunks, ...document }: FoundDocument,
  number: number,
  coverage: Coverage,
  highlighter: Highlighter,
): Hit {
  const { index, isTop } = coverage.bestChunkOf(number);
  const { anchor, title, hasHeading, text } = withWhatFollows(chunks(index, CHUNKS_IN_SNIPPET));
  const url = document.url + fragmentOf(anchor);
  const section = isTop || anchor === "" ? null : { title, titleHtml: highlighter.mark(title).text, url };
  // The heading is shown again only where nothing else would show why this is a hit.
  const below = highlighter.snippet(text);
  const needsHeading = hasHeading && !below.hasMatch && !isTop && (text !== "" || !section);
  const snippet = needsHeading ? highlighter.snippet(`${title} ${text}`.trim()) : below;
  return {
    ...document,
    titleHtml: highlighter.mark(document.title).text,
    snippetHtml: snippet.html.text,
    section,
    missing: coverage.missingFrom(number),
  };
}

/** The first chunk. If it is too short to fill a snippet, those of the others that stand under its heading are added. */
function withWhatFollows([first, ...others]: readonly Chunk[]): Chunk {
  const chunk = required(first, "a hit's chunk");
  if (chunk.text.length >= SNIPPET.length) return chunk;
  const following = others.filter(({ anchor, hasHeading }) => anchor === chunk.anchor && !hasHeading);
  return {
    ...chunk,
    text: [chunk, ...following]
      .map(({ text }) => text)
      .join(" ")
      .trim(),
  };
}
