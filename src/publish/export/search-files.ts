import { readFileSync } from "node:fs";
import type { Guard } from "../../acl/guard.js";
import { EVERYONE } from "../../acl/guard-table.js";
import { languageOf } from "../../search/language.js";
import { indexDocuments } from "../../search/small-index.js";
import { addressOfFile, addressOfPage, type ExportedDocument, type ExportedSearch } from "../../search/store.js";
import type { ListedPage } from "../../site/link-wiki.js";
import { allPassages } from "../../site/passages.js";
import { packageFile } from "../../system/package-files.js";
import { fileDocumentOf } from "../attachments/index-files.js";
import { documentOf } from "../batch/format.js";
import type { RenderedSite } from "../pipeline.js";
import type { ExportedFiles } from "./crawl.js";

/** The files with which the browser searches an export. They are made only from what the visitor may read. */
export async function searchFiles(
  { wiki, theme, rendered, indexedFiles }: RenderedSite,
  pages: readonly ListedPage[],
  reads: (guard: Guard) => boolean,
): Promise<ExportedFiles> {
  const { basePath, language } = wiki.settings;
  const documents = [
    ...pages.map(({ page, passage }) => {
      const { header, bytes } = rendered.cached(page);
      const whole = documentOf(page, { header, bytes: bytes() });
      const isRead = allPassages(passage).map(({ readers }) => reads(readers));
      return {
        ...whole,
        passages: whole.passages.filter((_, number) => isRead[number]),
        address: addressOfPage(basePath, page),
      };
    }),
    ...indexedFiles.files
      .filter(({ guard }) => reads(guard))
      .map(({ path, cached }) => fileDocumentOf(path, { header: cached, bytes: cached.bytes() }))
      .map((document) => ({ ...document, address: addressOfFile(basePath, document.path) })),
  ];

  const files: ExportedFiles = new Map();
  const add = (name: string, content: Uint8Array | string): void => void files.set(`-/search/${name}`, content);
  const { shards } = indexDocuments(
    documents.map((document) => ({ ...document, guards: document.passages.map(() => EVERYONE) })),
    await languageOf(language),
    (name, bytes) => add(`${name}.bin`, bytes),
  );
  documents.forEach(({ address, passages }, number) => {
    const exported: ExportedDocument = { ...address, words: passages.map(({ words }) => words).join("") };
    add(`documents/${number}.json`, JSON.stringify(exported));
  });
  const about: ExportedSearch = {
    language,
    pageCount: pages.length,
    shardCount: shards.length,
    strings: theme.strings,
  };
  add("about.json", JSON.stringify(about));
  add("search.js", readFileSync(packageFile("dist/browser/search.js")));
  return files;
}
