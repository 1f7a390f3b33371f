import type { StoredPartition } from "../../search/write-index.js";
import { digestOfBytes } from "../../system/digest.js";
import { type BatchHeader, type CachedPage, sizeOf } from "./format.js";

/** The cache is gone or is not what was written. The build starts again without it. */
export class DamagedCache extends Error {}

export type ReadBytes = (start: number, length: number) => Uint8Array;

export type BatchedPage = {
  readonly about: CachedPage;
  readonly lengths: BatchHeader["lengths"][number];
  /** Its HTML, Markdown and words, which stay on disk until they are needed. */
  bytes(): Uint8Array;
};

export class Batch {
  readonly pages: readonly BatchedPage[];
  readonly partition: StoredPartition;

  /** `isFresh` says that this process wrote it. */
  constructor(header: BatchHeader, read: ReadBytes, isFresh = false) {
    // Each part is checked the first time that it is read.
    const checked = new Set<number>();
    const readWhole = (start: number, length: number, digest: string): Uint8Array => {
      const bytes = read(start, length);
      if (!isFresh && !checked.has(start) && digestOfBytes(bytes) !== digest) throw new DamagedCache();
      checked.add(start);
      return bytes;
    };
    let offset = 0;
    this.pages = header.pages.map((about, index) => {
      const start = offset;
      offset += sizeOf(about);
      return {
        about,
        lengths: header.lengths[index] ?? [[], []],
        bytes: () => readWhole(start, sizeOf(about), about.digest),
      };
    });

    const { size, checksum } = header.partition;
    this.partition = {
      passages: header.lengths.reduce((sum, [names, passages]) => sum + names.length + passages.length, 0),
      size,
      read(start, length) {
        if (!isFresh && !checked.has(offset)) readWhole(offset, size, checksum);
        return read(offset + start, length);
      },
    };
  }
}
