import { baseName, folderOf, type PageName } from "../base/paths.js";
import { pageUrl, urlOf } from "../base/url.js";
import type { Strings } from "../format/strings.js";
import type { VisibleChunks } from "./chunk-table.js";
import type { Chunk } from "./chunks.js";
import type { Language } from "./language.js";
import type { Hit } from "./results.js";
import type { VisibleVolume } from "./vocabulary.js";

export type DocumentAddress = Pick<Hit, "kind" | "title" | "url" | "folder">;

export type FoundDocument = DocumentAddress & {
  /** The chunks that the visitor may read are counted from 0, and no others. */
  chunks(first: number, count: number): Chunk[];
};

/** Where one visitor's search reads from: the worker's assets, or an export's files. */
export interface SearchStore {
  readonly language: Language;
  readonly visible: VisibleChunks;
  /** Pages are numbered first, and attachments after them. */
  readonly pageCount: number;
  readonly shardCount: number;
  shard(number: number): Promise<Uint8Array>;
  volume(number: number): Promise<VisibleVolume>;
  document(number: number): Promise<FoundDocument>;
}

/** An export's `about.json`, and one of its documents with its encoded chunks. */
export type ExportedSearch = Pick<SearchStore, "pageCount" | "shardCount"> & {
  readonly language: string;
  readonly strings: Strings;
};
export type ExportedDocument = DocumentAddress & { readonly words: string };

export function addressOfPage(basePath: string, { name, title }: { name: PageName; title: string }): DocumentAddress {
  return { kind: "page", title, url: pageUrl(basePath, name), folder: folderOf(name) };
}

/** `path` is in NFC. */
export function addressOfFile(basePath: string, path: string): DocumentAddress {
  return { kind: "attachment", title: baseName(path), url: urlOf(basePath, path), folder: folderOf(path) };
}
