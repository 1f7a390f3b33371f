import { entryOf } from "../src/base/collections.js";
import { type ChangeRow, summariesPerRun, type TagRow, TEXT_COLUMNS } from "../src/format/catalogue.js";
import type { Span } from "../src/format/manifest.js";
import { PassageTable } from "../src/search/passages.js";
import { concatenate } from "./compose.js";
import type { VisitorContext } from "./context.js";
import { cachedReader, readParts } from "./storage.js";

const decoder = new TextDecoder();
/** Parsed JSON takes about three times its size. */
const jsonReader = <Table>() =>
  cachedReader<Table>(
    (bytes) => JSON.parse(decoder.decode(bytes)),
    (_, length) => length * 2,
  );

const readTexts = cachedReader((bytes) => new Uint32Array(bytes.buffer));
const readPassages = cachedReader((bytes) => new PassageTable(bytes));
const readTags = jsonReader<TagRow[]>();
const readChanges = jsonReader<ChangeRow[]>();
const readSummaries = jsonReader<string[]>();

/** A page's Markdown or its plain words, as this visitor gets them. The caller has checked that they may read it. */
export async function textOf(context: VisitorContext, page: number, form: "markdown" | "words"): Promise<Uint8Array> {
  const [table, passages] = await textTables(context);
  const [asset = -1, offset = 0, markdown = 0, words = 0, own = 0] = table.subarray(
    page * TEXT_COLUMNS,
    (page + 1) * TEXT_COLUMNS,
  );
  const span: Span = form === "markdown" ? [asset, offset, markdown] : [asset, offset + markdown, words];
  // Here a segment's `guard` is the number of its passage within the page.
  const shown = (await readParts(context, span)).flatMap((part) =>
    "guard" in part && context.viewer.passes(passages.guard(own + part.guard)) ? part.bytes : [],
  );
  return shown.length === 1 && shown[0] ? shown[0] : concatenate(shown);
}

export function textTables(context: VisitorContext): Promise<[Uint32Array, PassageTable]> {
  const { texts, passages } = context.site.manifest.catalogue;
  return Promise.all([readTexts(context, texts), readPassages(context, passages)]);
}

export async function visibleTags(context: VisitorContext): Promise<TagRow[]> {
  return (await readTags(context, context.site.manifest.catalogue.tags)).filter(([, , guard]) =>
    context.viewer.passes(guard),
  );
}

export type RecentChange = { readonly page: number; readonly time: number; readonly author: string };

/** The last change that this visitor can see of each page, by the page's number. */
export async function visibleChanges(context: VisitorContext): Promise<Map<number, RecentChange>> {
  const changes = new Map<number, RecentChange>();
  for (const [page, guard, time, author] of await readChanges(context, context.site.manifest.catalogue.changes)) {
    if (!changes.has(page) && context.viewer.passes(guard)) changes.set(page, { page, time, author });
  }
  return changes;
}

/** A summary is made from what all of a page's readers see. */
export async function summariesOf(context: VisitorContext, pages: readonly number[]): Promise<Map<number, string>> {
  const { catalogue, pages: all } = context.site.manifest;
  const size = summariesPerRun(all.length);
  const summaries = new Map<number, string>();
  for (const run of new Set(pages.map((page) => Math.floor(page / size)))) {
    const table = await readSummaries(context, entryOf(catalogue.summaries, run));
    for (const page of pages) if (Math.floor(page / size) === run) summaries.set(page, table[page % size] ?? "");
  }
  return summaries;
}
