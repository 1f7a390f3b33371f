import { entryOf } from "../../base/collections.js";
import type { SearchDocument } from "../../search/documents.js";
import { languageOf } from "../../search/language.js";
import { writePartition } from "../../search/partition.js";
import { digestOfBytes } from "../../system/digest.js";
import type { BatchResult, FileHeader, PageHeader } from "./format.js";

type Headers = { readonly pages: PageHeader; readonly files: FileHeader };

/** Indexes pages or attachments, and makes a batch of them. */
export async function writeBatch<Kind extends keyof Headers>(
  kind: Kind,
  items: readonly { header: Headers[Kind]; bytes: Uint8Array; document: SearchDocument }[],
  language: string,
): Promise<BatchResult> {
  const partition = writePartition(
    items.map(({ document }) => document),
    await languageOf(language),
  );
  const header = {
    pages: [],
    files: [],
    [kind]: items.map(({ header }, number) => ({ header, chunks: entryOf(partition.chunks, number) })),
    partition: { size: partition.bytes.length, digest: digestOfBytes(partition.bytes) },
  };
  return {
    header: JSON.stringify(header),
    bytes: Buffer.concat([...items.map(({ bytes }) => bytes), partition.bytes]),
  };
}
