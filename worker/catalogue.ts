import { entryOf } from "../src/base/collections.js";
import { type ChangeRow, summariesPerRun, type TagRow, TEXT_COLUMNS } from "../src/format/catalogue.js";
import type { Span } from "../src/format/manifest.js";
import { Passages } from "../src/search/passages.js";
import { concatenate } from "./compose.js";
import type { Visit } from "./context.js";
import { cachedReader, readParts } from "./storage.js";

const decoder = new TextDecoder();
/** Parsed JSON takes about three times its size. */
const jsonReader = <Table>() =>
  cachedReader<Table>(
    (bytes) => JSON.parse(decoder.decode(bytes)),
    (_, length) => length * 2,
  );

const readTexts = cachedReader((bytes) => new Uint32Array(bytes.buffer));
const readPassages = cachedReader((bytes) => new Passages(bytes));
const readTags = jsonReader<TagRow[]>();
const readChanges = jsonReader<ChangeRow[]>();
const readSummaries = jsonReader<string[]>();

/** A page's Markdown or its plain words, as this visitor gets them. The caller has checked that they may read it. */
export async function textOf(visit: Visit, page: number, form: "markdown" | "words"): Promise<Uint8Array> {
  const [table, passages] = await textTables(visit);
  const [asset = -1, offset = 0, markdown = 0, words = 0, own = 0] = table.subarray(
    page * TEXT_COLUMNS,
    (page + 1) * TEXT_COLUMNS,
  );
  const span: Span = form === "markdown" ? [asset, offset, markdown] : [asset, offset + markdown, words];
  // Here a segment's `guard` is the number of its passage within the page.
  const shown = (await readParts(visit, span)).flatMap((part) =>
    "guard" in part && visit.viewer.passes(passages.guard(own + part.guard)) ? part.bytes : [],
  );
  return shown.length === 1 && shown[0] ? shown[0] : concatenate(shown);
}

export function textTables(visit: Visit): Promise<[Uint32Array, Passages]> {
  const { texts, passages } = visit.site.manifest.catalogue;
  return Promise.all([readTexts(visit, texts), readPassages(visit, passages)]);
}

export async function visibleTags(visit: Visit): Promise<TagRow[]> {
  return (await readTags(visit, visit.site.manifest.catalogue.tags)).filter(([, , guard]) =>
    visit.viewer.passes(guard),
  );
}

export type Change = { readonly page: number; readonly time: number; readonly author: string };

/** The last change that this visitor can see of each page, by the page's number. */
export async function visibleChanges(visit: Visit): Promise<Map<number, Change>> {
  const changes = new Map<number, Change>();
  for (const [page, guard, time, author] of await readChanges(visit, visit.site.manifest.catalogue.changes)) {
    if (!changes.has(page) && visit.viewer.passes(guard)) changes.set(page, { page, time, author });
  }
  return changes;
}

/** A summary is made from what all of a page's readers see. */
export async function summariesOf(visit: Visit, pages: readonly number[]): Promise<Map<number, string>> {
  const { catalogue, pages: all } = visit.site.manifest;
  const size = summariesPerRun(all.length);
  const summaries = new Map<number, string>();
  for (const run of new Set(pages.map((page) => Math.floor(page / size)))) {
    const table = await readSummaries(visit, entryOf(catalogue.summaries, run));
    for (const page of pages) if (Math.floor(page / size) === run) summaries.set(page, table[page % size] ?? "");
  }
  return summaries;
}
