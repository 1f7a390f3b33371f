// A build renders pages ahead of linking them, so that threads can share the work and a cache can keep it.
import type { Guard } from "../acl/guard.js";
import type { FilePath } from "../base/paths.js";
import type { Page } from "../model/page.js";
import type { StoredPartition } from "../search/write-index.js";
import type { CachedHtml, CachedPage } from "./cached-page.js";
import type { PassageRenderer } from "./passages.js";

/** What each page gives on its own, whatever the rules and the other pages are. */
export type RenderedPages = {
  /** Whether its body has no section and no diagnostic, and so need not be read again. */
  isPlain(page: Page): boolean;
  /** Gives back its passages, in the order in which they were rendered. */
  rendererFor(page: Page): PassageRenderer<CachedHtml>;
  summaryOf(page: Page): string;
  cached(page: Page): CachedPage;
  /** The search index of the pages that have a URL, in list order. */
  readonly partitions: readonly StoredPartition[];
};

/** Every published attachment with its words, and their search index. They are in the order of their paths. */
export type IndexedFiles = {
  readonly files: readonly { readonly path: FilePath; readonly guard: Guard; readonly cached: CachedPage }[];
  readonly partitions: readonly StoredPartition[];
};
