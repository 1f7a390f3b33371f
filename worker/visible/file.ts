import type { FilePath, PathKey } from "../../src/base/paths.js";
import type { FileEntry } from "../../src/format/manifest.js";
import type { RequestContext } from "../context.js";
import { UNFILTERED } from "../unfiltered/contents.js";
import { type AssetSource, openSpan } from "../unfiltered/storage.js";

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
  const [asset, offset, size] = span;
  return {
    path,
    type,
    digest,
    size,
    open(start, end) {
      // An asset holds many files, one after another.
      if (!(start >= 0 && start <= end && end <= size)) throw new Error("a range lies outside its file");
      return openSpan(source, [asset, offset + start, end - start]);
    },
  };
}

/** Anyone may read the theme's files, so this needs no viewer. */
export function themeFileAt({ site, env }: RequestContext, key: PathKey): VisibleFile | undefined {
  const { index } = site[UNFILTERED];
  const file = index.themeFile(key);
  return file && visibleFile({ env, index }, file);
}
