// A batch is a run of pages that is rendered, indexed and cached together. It depends on no rule and on no other page.

import { decodePassageTexts, type PassageText } from "../../format/passage-texts.js";
import type { Hole, Rendered } from "../../markdown/document.js";
import type { RenderOptions } from "../../markdown/options.js";
import type { Page } from "../../model/page.js";
import type { StrayContext } from "../../model/rules.js";

/** All that rendering depends on, besides the page. */
export type BatchOptions = Omit<RenderOptions, "highlight" | "typeset"> &
  Omit<StrayContext, "isPrincipal" | "ownKeys"> & {
    readonly ownKeys: readonly string[];
    readonly showsProperties: boolean;
  };

/** In place of each piece of HTML, its length in bytes. */
export type CachedPassage = Omit<Rendered, "pieces"> & { readonly pieces: readonly (number | Hole)[] };

/** What the main thread needs to know of a page. Its bytes are its HTML, then its Markdown, then its words. */
export type CachedPage = {
  /** Stands for the page and the options. */
  readonly key: string;
  /** Outermost first. A string is the limit that the passage is past. */
  readonly passages: readonly (CachedPassage | string)[];
  /** The body has no section and no fault, provided that none of these is someone's name. Null if it has. */
  readonly plainUnless: readonly string[] | null;
  readonly summary: string;
  readonly sizes: readonly [html: number, markdown: number, words: number];
  readonly digest: string;
};

export type RenderedPage = { readonly about: CachedPage; readonly bytes: Uint8Array };

export type BatchJob = {
  readonly options: BatchOptions;
  /** `earlier` is the same page from a batch that an edit to another has outdated. */
  readonly pages: readonly { readonly key: string; readonly page: Page; readonly earlier?: RenderedPage }[];
};

/** Its bytes are each page's, then the partition of the search index. */
export type BatchHeader = {
  readonly pages: readonly CachedPage[];
  /** For each page, the lengths in terms of its names and of its passages. */
  readonly lengths: readonly (readonly [names: readonly number[], passages: readonly number[]])[];
  readonly partition: { readonly size: number; readonly checksum: string };
};

export type BatchResult = { readonly header: string; readonly bytes: Uint8Array };

export function sizeOf({ sizes: [html, markdown, words] }: CachedPage): number {
  return html + markdown + words;
}

/** A page's words, passage by passage. */
export function wordsIn({
  about: {
    sizes: [html, markdown],
  },
  bytes,
}: RenderedPage): PassageText[] {
  return decodePassageTexts(bytes.subarray(html + markdown));
}
