// What the worker needs for lists and search, but not to serve a page. It reads each table when it first needs it.
// A page is known here by its number in the manifest. For search, the files are numbered on from the last page.

import { numberIn } from "../base/collections.js";
import type { Span } from "./manifest.js";

export type Catalogue = {
  /** See `packTexts`. */
  readonly texts: Span;
  /** The guard of each passage, in 32 bits. */
  readonly passages: Span;
  /** The search index, as src/search/write-index.ts makes it. */
  readonly index: { readonly chunks: Span; readonly shards: readonly Span[]; readonly vocabulary: readonly Span[] };
  /** JSON: `PackedTag[]`. */
  readonly tags: Span;
  /** JSON: `PackedEdit[]`, newest first within a page. */
  readonly changes: Span;
  /** JSON: `string[]`, each for `summariesPerRun` pages. */
  readonly summaries: readonly Span[];
};

/** Where a page's text is stored, as passage-texts.ts encodes it. Its words lie straight after its Markdown. */
export type TextRow = {
  readonly asset: number;
  readonly offset: number;
  readonly markdownLength: number;
  readonly wordsLength: number;
  /** The number in `passages` of the page's own passage. Those of its sections follow it. */
  readonly firstPassage: number;
};

const TEXT_COLUMNS = 5;

/** 32-bit numbers, a row for each page and file, so that the worker parses nothing. */
export function packTexts(rows: readonly TextRow[]): Uint8Array {
  const table = new Uint32Array(rows.length * TEXT_COLUMNS);
  rows.forEach(({ asset, offset, markdownLength, wordsLength, firstPassage }, page) => {
    table.set([asset, offset, markdownLength, wordsLength, firstPassage], page * TEXT_COLUMNS);
  });
  return new Uint8Array(table.buffer);
}

export function unpackText(table: Uint32Array, page: number): TextRow {
  const row = page * TEXT_COLUMNS;
  return {
    asset: numberIn(table, row),
    offset: numberIn(table, row + 1),
    markdownLength: numberIn(table, row + 2),
    wordsLength: numberIn(table, row + 3),
    firstPassage: numberIn(table, row + 4),
  };
}

/** One use of a tag, with the guard of the passage that holds it. */
type TagRow = { readonly tag: string; readonly page: number; readonly guard: number };
export type PackedTag = readonly [tag: string, page: number, guard: number];

export function packTag({ tag, page, guard }: TagRow): PackedTag {
  return [tag, page, guard];
}

export function unpackTag([tag, page, guard]: PackedTag): TagRow {
  return { tag, page, guard };
}

/** An edit of a page, with the guard of those who can see what it changed. `time` is in seconds. */
export type EditRow = { readonly page: number; readonly guard: number; readonly time: number; readonly author: string };
export type PackedEdit = readonly [page: number, guard: number, time: number, author: string];

export function packEdit({ page, guard, time, author }: EditRow): PackedEdit {
  return [page, guard, time, author];
}

export function unpackEdit([page, guard, time, author]: PackedEdit): EditRow {
  return { page, guard, time, author };
}

/** Summaries are stored in runs of consecutive pages: few enough that one request may fetch them all. */
export function summariesPerRun(pageCount: number): number {
  return Math.max(1000, Math.ceil(pageCount / 16));
}
