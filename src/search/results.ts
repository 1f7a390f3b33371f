// What a search answers. It is sent as JSON, so its HTML is in plain strings, and a field once sent must stay.

/** The part of a page under one heading, or one page of a PDF. `url` ends in its anchor. */
export type HitSection = { readonly title: string; readonly titleHtml: string; readonly url: string };

export type Hit = {
  readonly kind: "page" | "attachment";
  /** Of an attachment, its file's name. */
  readonly title: string;
  /** With no anchor. */
  readonly url: string;
  readonly folder: string;
  readonly titleHtml: string;
  readonly snippetHtml: string;
  /** Where the best match is. Null if that is the title, or under no heading. */
  readonly section: HitSection | null;
  /** The words of the query that other hits hold and this one lacks, as typed or corrected. */
  readonly missing: readonly string[];
};

/** A hit lies in one of the folders, and has all of the tags. */
export type Filters = { readonly folders: readonly string[]; readonly tags: readonly string[] };

/** A folder or a tag, and how many of the hits have it. */
export type Facet = { readonly key: string; readonly count: number };
export type Facets = Readonly<Record<keyof Filters, readonly Facet[]>>;

export type Correction = { readonly typed: string; readonly word: string };

export type Results = {
  readonly query: string;
  readonly total: number;
  readonly page: number;
  readonly pages: number;
  readonly results: readonly Hit[];
  /** The words that were not searched for, as typed: nothing that the visitor may read holds them, or there were too many. */
  readonly leftOut: readonly string[];
  readonly corrected: readonly Correction[];
  /** Those in the query too, in lower case. */
  readonly filters: Filters;
  /** Only if they were asked for. */
  readonly facets?: Facets;
};
