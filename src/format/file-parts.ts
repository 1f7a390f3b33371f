// How a file's bytes lie in assets. Cloudflare takes no asset over 25 MiB, and its binding sends only whole ones.

import { MEBIBYTE } from "../base/bytes.js";
import type { Span } from "./manifest.js";

/** Content of this size or more shares no asset with other content. */
export const UNPACKED_BYTES = 192 * 1024;

/** Small parts leave little to skip in a seek, and few parts keep a whole download within a request's 50 reads. */
const PARTS = { minBytes: 4 * MEBIBYTE, maxBytes: 25 * MEBIBYTE, count: 40 };

/** Bytes of one asset. `endsAsset` is true if none are known to follow them there. */
export type FileRange = { readonly span: Span; readonly endsAsset: boolean };

/** The size of each of a file's parts but the last. Their assets have consecutive numbers. */
export function partBytesOf(fileBytes: number): number {
  return Math.min(PARTS.maxBytes, Math.max(PARTS.minBytes, Math.ceil(fileBytes / PARTS.count)));
}

/** Where a file's bytes from `start` up to `end` are stored, in order. */
export function rangesOf([asset, offset, size]: Span, start = 0, end = size): FileRange[] {
  // A pack holds many files, one after another.
  if (!(start >= 0 && start <= end && end <= size)) throw new Error("a range lies outside its file");
  const partBytes = partBytesOf(size);
  const ranges: FileRange[] = [];
  for (let from = start; from < end; ) {
    const part = Math.floor(from / partBytes);
    const partEnd = Math.min(size, (part + 1) * partBytes);
    const until = Math.min(end, partEnd);
    ranges.push({
      span: [asset + part, offset + (from % partBytes), until - from],
      endsAsset: size >= UNPACKED_BYTES && until === partEnd,
    });
    from = until;
  }
  return ranges;
}
