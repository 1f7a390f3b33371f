// Indexes the attachments for search, in batches that the cache keeps as it keeps those of pages.
import { mebibytes } from "../../base/bytes.js";
import { entryOf } from "../../base/collections.js";
import { type Diagnostic, Report, startOf } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { FilePath } from "../../base/paths.js";
import type { Progress } from "../../base/progress.js";
import { encodePassageTexts } from "../../format/passage-texts.js";
import { chunksOf } from "../../model/source.js";
import { fileIn } from "../../model/tree.js";
import { type Chunk, encodeChunks } from "../../search/chunks.js";
import { attachmentDocument, type SearchDocument } from "../../search/documents.js";
import type { PreparedSite } from "../../site/prepare.js";
import type { IndexedFiles } from "../../site/rendered-pages.js";
import { type RunSizes, runsOf } from "../../site/runs.js";
import { digestOfBytes } from "../../system/digest.js";
import type { BatchCache } from "../batch/cache.js";
import { type FileHeader, wordsIn } from "../batch/format.js";
import type { BatchedFile } from "../batch/reader.js";
import { writeBatch } from "../batch/write-batch.js";
import { contentOf } from "../file-content.js";
import { type Extracted, TEXT_LIMITS, textFormatOf, unread } from "./formats.js";
import { plainTextOf } from "./plain-text.js";
import { TextReader } from "./text-reader.js";

const BATCH: RunSizes = { minPages: 100, oneIn: 200, maxPages: 1000, maxCharacters: 4_000_000 };

/** `keys` are those of the cache's batches that the files use. */
export type BatchedFiles = IndexedFiles & {
  readonly keys: readonly string[];
  readonly warnings: readonly Diagnostic[];
};

type FileResult = { readonly header: FileHeader; readonly bytes: Uint8Array };

/** Reads whatever the cache does not hold. A file's fault is cached too, so that a slow one delays only one build. */
export async function indexFiles(
  { wiki, attachments }: PreparedSite,
  cache: BatchCache,
  progress?: Progress,
): Promise<BatchedFiles> {
  const { source, settings } = wiki;
  // Hits that score alike come in this order. That of the first mentions would depend on hidden pages.
  const files = [...attachments]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([path, guard]) => {
      const format = textFormatOf(path);
      const size = format ? source.size(path) : 0;
      const content =
        size > 0 && size <= TEXT_LIMITS.bytes ? contentOf(path, fileIn(source, path)).digest : String(size);
      const key = `${format} ${format === "text" ? settings.language : ""} ${content}`;
      return {
        name: path,
        guard,
        key: cache.keyOf("file", key),
        body: { length: Math.min(size, TEXT_LIMITS.characters) },
      };
    });
  const plans = runsOf(files, BATCH).map((run) => ({
    run,
    key: cache.keyOf(settings.language, ...run.flatMap(({ name, key }) => [name, key])),
  }));

  const missing = plans.filter(({ key }) => !cache.get(key));
  const earlier = new Map(
    missing.length === 0
      ? []
      : cache.allExcept(new Set()).flatMap((batch) => batch.files.map((file) => [file.header.key, file])),
  );
  const reader = new TextReader();
  let done = files.length - missing.flatMap(({ run }) => run).length;
  try {
    for (const plan of missing) {
      const items = [];
      for (const { name, key } of plan.run) {
        const found = earlier.get(key);
        const result = found
          ? { header: found.header, bytes: found.bytes() }
          : resultOf(key, name, await extract(wiki, name, reader));
        items.push({ ...result, document: fileDocumentOf(name, result) });
        progress?.("Reading attachments", ++done, files.length);
      }
      cache.put(plan.key, await writeBatch("files", items, settings.language));
    }
  } finally {
    await reader.close();
  }

  const batches = plans.map(({ key }) => required(cache.get(key), "a batch of attachments"));
  const cached: readonly BatchedFile[] = batches.flatMap((batch) => batch.files);
  const report = new Report();
  files.forEach(({ name }, number) => {
    const { fault } = entryOf(cached, number).header;
    if (fault) report.warn(startOf(name), "unsearchable-file", fault.cause, fault.fix);
  });
  return {
    files: files.map(({ name, guard }, number) => ({ path: name, guard, cached: entryOf(cached, number) })),
    partitions: batches.map(({ partition }) => partition),
    keys: plans.map(({ key }) => key),
    warnings: report.diagnostics,
  };
}

export function fileDocumentOf(
  path: FilePath,
  { header, bytes }: { header: Pick<FileHeader, "sizes">; bytes: Uint8Array },
): SearchDocument {
  return attachmentDocument(path.normalize("NFC"), entryOf(wordsIn(header, bytes), 0).text);
}

async function extract(
  { source, settings }: PreparedSite["wiki"],
  path: FilePath,
  reader: TextReader,
): Promise<Extracted> {
  const format = textFormatOf(path);
  const size = format ? source.size(path) : 0;
  if (!format || size === 0) return { texts: [] };
  if (size > TEXT_LIMITS.bytes)
    return unread(`it is over ${mebibytes(TEXT_LIMITS.bytes)}`, "split it, if its text should be found");
  return format === "text"
    ? plainTextOf(chunksOf(source, path), settings.language)
    : reader.read(format, source.read(path));
}

function resultOf(key: string, path: FilePath, extracted: Extracted): FileResult {
  const isPaged = textFormatOf(path) === "PDF" && extracted.texts.length > 1;
  let room = TEXT_LIMITS.characters;
  const chunks = extracted.texts.map((whole, index): Chunk => {
    const text = tidied(whole.slice(0, Math.max(0, room)));
    room -= whole.length;
    // A browser opens a PDF at `#page=3`.
    return {
      anchor: isPaged ? `page=${index + 1}` : "",
      title: isPaged ? `p. ${index + 1}` : "",
      hasHeading: false,
      text,
    };
  });
  const words = encodeChunks(chunks.filter(({ text }) => text !== ""));
  const bytes = encodePassageTexts([{ passage: 0, text: words }]);
  const cause = `search reads only the first ${TEXT_LIMITS.characters.toLocaleString("en")} characters of this file`;
  const fault = room < 0 ? { cause, fix: "split it, if the rest should be found" } : extracted.fault;
  return {
    header: { key, fault, sizes: { html: 0, markdown: 0, words: bytes.length }, digest: digestOfBytes(bytes) },
    bytes,
  };
}

/** Line breaks and tabs stay, since an assistant needs them to read a table. */
function tidied(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\n]/gu, " ")
    .replace(/[^\S\t\n]+/g, " ")
    .replace(/\n[\n ]*\n/g, "\n\n")
    .trim();
}
