// A document is what a hit leads to: a page or an attachment. This says which chunks the index holds for one.
import { baseName, folderOf } from "../base/paths.js";
import { decodeChunks } from "./chunks.js";
import { labelsOf } from "./marked-terms.js";

export type SearchDocument = {
  /** A page's name, or a file's path. */
  readonly path: string;
  /** A page's title and aliases, or a file's name. */
  readonly names: readonly string[];
  /** `words` are encoded chunks, at least one. The first passage has the same readers as the document. */
  readonly passages: readonly { readonly words: string; readonly tags: readonly string[] }[];
};

/** A name is a chunk that is all heading, and belongs to the first passage. */
export type IndexedChunk = {
  readonly passage: number;
  readonly isName: boolean;
  readonly heading: string;
  readonly text: string;
  readonly labels: readonly string[];
};

export function indexedChunksOf({ path, names, passages }: SearchDocument): IndexedChunk[] {
  const folders = labelsOf("folders", folderOf(path));
  return [
    ...names.map((heading, index) => ({
      passage: 0,
      isName: true,
      heading,
      text: "",
      labels: index === 0 ? folders : [],
    })),
    ...passages.flatMap(({ words, tags }, passage) =>
      decodeChunks(words).map(({ title, hasHeading, text }, index) => ({
        passage,
        isName: false,
        heading: hasHeading ? title : "",
        text,
        labels: index === 0 ? [...new Set(tags.flatMap((tag) => labelsOf("tags", tag)))] : [],
      })),
    ),
  ];
}

export function attachmentDocument(path: string, words: string): SearchDocument {
  return { path, names: [baseName(path)], passages: [{ words, tags: [] }] };
}
