import type { FilePath, PathKey } from "../../src/base/paths.js";
import { rangesOf } from "../../src/format/file-parts.js";
import type { FileEntry } from "../../src/format/manifest.js";
import type { RequestContext } from "../context.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import { type AssetSource, openRanges } from "../unfiltered/storage.js";

/** A file that the visitor may read. */
export type VisibleFile = {
  readonly path: FilePath;
  readonly type: string;
  readonly digest: string;
  readonly size: number;
  /** `end` is not included. */
  open(start: number, end: number): Promise<ReadableStream | null>;
};

/** The caller has checked the file's guard. */
export function visibleFile(source: AssetSource, { path, type, digest, span }: FileEntry): VisibleFile {
  const [, , size] = span;
  return { path, type, digest, size, open: (start, end) => openRanges(source, rangesOf(span, start, end)) };
}

/** Anyone may read the theme's files, so this needs no viewer. */
export function themeFileAt({ site, env }: RequestContext, key: PathKey): VisibleFile | undefined {
  const { index } = site[UNFILTERED];
  const file = index.themeFile(key);
  return file && visibleFile({ env, index }, file);
}
