import type { StoredPartition } from "../../search/write-index.js";
import type { CachedPage } from "../../site/cached-page.js";
import { digestOfBytes } from "../../system/digest.js";
import type { BatchHeader, FileHeader, PageHeader } from "./format.js";

/** The cache is gone or is not what was written. The build starts again without it. */
export class DamagedCache extends Error {}

export type ReadBytes = (start: number, length: number) => Uint8Array;

export type BatchedPage = CachedPage & { readonly header: PageHeader };

export type BatchedFile = CachedPage & { readonly header: FileHeader };

export type Batch = {
  readonly pages: readonly BatchedPage[];
  readonly files: readonly BatchedFile[];
  readonly partition: StoredPartition;
};

/** Each part is checked against its digest when it is first read, unless this process wrote it (`isFresh`). */
export function openBatch({ pages, files, partition }: BatchHeader, read: ReadBytes, isFresh = false): Batch {
  const checked = new Set<number>();
  const readWhole = (start: number, length: number, digest: string): Uint8Array => {
    const bytes = read(start, length);
    if (!isFresh && !checked.has(start) && digestOfBytes(bytes) !== digest) throw new DamagedCache();
    checked.add(start);
    return bytes;
  };
  let end = 0;
  const open = <Header extends FileHeader>({ header, chunks }: { header: Header; chunks: CachedPage["chunks"] }) => {
    const { sizes, digest } = header;
    const [start, length] = [end, sizes.html + sizes.markdown + sizes.words];
    end += length;
    return { header, sizes, digest, chunks, bytes: () => readWhole(start, length, digest) };
  };
  return {
    pages: pages.map(open),
    files: files.map(open),
    partition: {
      chunks: [...pages, ...files].reduce((sum, { chunks }) => sum + chunks.length, 0),
      size: partition.size,
      read(start, length) {
        if (!isFresh && !checked.has(end)) readWhole(end, partition.size, partition.digest);
        return read(end + start, length);
      },
    },
  };
}
