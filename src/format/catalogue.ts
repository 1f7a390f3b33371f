// What the worker needs for lists and search, and not to serve a page. Each table is an asset that it reads on demand.
import type { Span } from "./manifest.js";

/** Pages are known by their place in the manifest's `pages`. */
export type Catalogue = {
  /**
   * For each page, `TEXT_COLUMNS` 32-bit numbers: an asset, an offset, the lengths of its Markdown and of its words (see
   * stretches.ts), and the number in `passages` of its own passage.
   */
  readonly texts: Span;
  readonly passages: Span;
  readonly shards: readonly Span[];
  /** JSON: `TagRow[]`. */
  readonly tags: Span;
  /** JSON: `ChangeRow[]`, newest first within a page. */
  readonly changes: Span;
  /** JSON: `string[]`, in equal runs of pages. */
  readonly summaries: readonly Span[];
};

export const TEXT_COLUMNS = 5;

export type TagRow = readonly [tag: string, page: number, guard: number];
export type ChangeRow = readonly [page: number, guard: number, time: number, author: string];

/** Few enough runs that one request may read them all. */
export function summariesPerRun(pageCount: number): number {
  return Math.max(1000, Math.ceil(pageCount / 16));
}
