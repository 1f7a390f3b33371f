// A batch is a run of pages that is rendered, indexed and cached together. It depends on no rule and on no other page.

import { decodePassageTexts, type PassageText } from "../../format/passage-texts.js";
import type { Hole, Rendered } from "../../markdown/document.js";
import type { Passage } from "../../markdown/passages.js";
import type { DialectName } from "../../model/dialect.js";
import type { Page } from "../../model/page.js";
import { tagsOf, titlesOf } from "../../model/properties.js";
import type { SearchDocument } from "../../search/documents.js";
import type { CachedPage } from "../../site/cached-page.js";
import type { Theme } from "../../site/theme.js";
import type { PageSettings } from "../../wiki/page-settings.js";

/** All that rendering depends on, besides the page. */
export type BatchOptions = {
  readonly settings: PageSettings;
  readonly dialect: DialectName;
  readonly strings: Theme["strings"];
  readonly language: string;
};

/** A rendered passage, in which each piece of HTML is replaced by its length in bytes. */
export type CachedPassage = Omit<Rendered, "pieces"> & { readonly pieces: readonly (number | Hole)[] };

/** What the main thread needs to know of a page without reading its bytes. */
export type PageHeader = Pick<CachedPage, "sizes" | "digest"> & {
  /** A hash of the page and the options. */
  readonly key: string;
  /** Outermost first. A string is the message of a passage that is too complex to render. */
  readonly passages: readonly (CachedPassage | string)[];
  /**
   * The words that would be a fault if they named a principal, such as `cy` in `::: cy`. If none does, the body need
   * not be read again. Null if it must be anyway, because it has a section or a diagnostic.
   */
  readonly possibleNames: readonly string[] | null;
  readonly summary: string;
};

export type PageResult = { readonly header: PageHeader; readonly bytes: Uint8Array };

/** `expanded` is its text with what its tool puts in from other files. `key` is made from both. */
export type PageJob = { readonly key: string; readonly page: Page; readonly expanded: Passage | undefined };

export type BatchJob = {
  readonly options: BatchOptions;
  /** `earlier` is the same page from a batch that an edit to another page has outdated. */
  readonly pages: readonly (PageJob & { readonly earlier?: PageResult })[];
};

/** An attachment's words are stored as a page's are. `fault` says why some or all are missing. */
export type FileHeader = Pick<CachedPage, "sizes" | "digest"> & { readonly key: string; readonly fault?: SearchFault };

export type SearchFault = { readonly cause: string; readonly fix: string };

type Indexed<Header> = readonly { readonly header: Header; readonly chunks: CachedPage["chunks"] }[];

/** A batch holds either pages or attachments. */
export type BatchHeader = {
  readonly pages: Indexed<PageHeader>;
  readonly files: Indexed<FileHeader>;
  readonly partition: { readonly size: number; readonly digest: string };
};

/** `header` is a `BatchHeader` in JSON. The bytes are each page's or file's, then the partition of the search index. */
export type BatchResult = { readonly header: string; readonly bytes: Uint8Array };

/** A page's or a file's words, passage by passage. */
export function wordsIn({ sizes }: Pick<CachedPage, "sizes">, bytes: Uint8Array): PassageText[] {
  return decodePassageTexts(bytes.subarray(sizes.html + sizes.markdown));
}

export function documentOf(page: Page, { header, bytes }: PageResult): SearchDocument {
  const passages = wordsIn(header, bytes).map(({ passage, text }) => {
    const rendered = header.passages[passage];
    const tags = typeof rendered === "object" ? rendered.tags : [];
    return { words: text, tags: passage === 0 ? [...tagsOf(page), ...tags] : tags };
  });
  // A heading that is shown as the title has left the text.
  const [own] = header.passages;
  const heading = typeof own === "object" && own.title ? [own.title.text] : [];
  return { path: page.name, names: [...new Set([...titlesOf(page), ...heading])], passages };
}
