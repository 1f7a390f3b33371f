import type { StoredPartition } from "../../search/write-index.js";
import type { CachedPage } from "../../site/cached-page.js";
import { digestOfBytes } from "../../system/digest.js";
import type { BatchHeader, PageHeader } from "./format.js";

/** The cache is gone or is not what was written. The build starts again without it. */
export class DamagedCache extends Error {}

export type ReadBytes = (start: number, length: number) => Uint8Array;

export type BatchedPage = CachedPage & { readonly header: PageHeader };

export type Batch = { readonly pages: readonly BatchedPage[]; readonly partition: StoredPartition };

/** Each part is checked against its digest when it is first read, unless this process wrote it (`isFresh`). */
export function openBatch({ pages, partition }: BatchHeader, read: ReadBytes, isFresh = false): Batch {
  const checked = new Set<number>();
  const readWhole = (start: number, length: number, digest: string): Uint8Array => {
    const bytes = read(start, length);
    if (!isFresh && !checked.has(start) && digestOfBytes(bytes) !== digest) throw new DamagedCache();
    checked.add(start);
    return bytes;
  };
  let end = 0;
  return {
    pages: pages.map(({ header, termCounts }) => {
      const { sizes, digest } = header;
      const [start, length] = [end, sizes.html + sizes.markdown + sizes.words];
      end += length;
      return { header, sizes, digest, termCounts, bytes: () => readWhole(start, length, digest) };
    }),
    partition: {
      passages: pages.reduce((sum, { termCounts: { names, passages } }) => sum + names.length + passages.length, 0),
      size: partition.size,
      read(start, length) {
        if (!isFresh && !checked.has(end)) readWhole(end, partition.size, partition.digest);
        return read(end + start, length);
      },
    },
  };
}
