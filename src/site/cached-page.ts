import type { ChunkSize } from "../search/chunk-table.js";

/** A rendered page whose bytes stay in the cache until they are needed. They are its HTML, Markdown and words. */
export type CachedPage = {
  readonly sizes: { readonly html: number; readonly markdown: number; readonly words: number };
  readonly digest: string;
  /** What the search index holds of it. */
  readonly chunks: readonly ChunkSize[];
  bytes(): Uint8Array;
};

/** A piece of a cached page's HTML. It is read only if its asset has to be written. */
export type CachedHtml = {
  readonly kind: "cached";
  readonly page: CachedPage;
  readonly start: number;
  readonly length: number;
};
