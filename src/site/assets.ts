import type { FilePath } from "../base/paths.js";
import type { Span } from "../format/manifest.js";
import type { TreeFile } from "../model/tree.js";

/** Bytes that are made only if their asset is not stored yet. Equal identities mean equal bytes. */
export type LazyBytes = { readonly length: number; readonly identity: string; chunks(): Iterable<Uint8Array> };

/** A file as it is stored, with what the manifest says of its bytes. */
export type FileContent = { readonly bytes: Uint8Array | LazyBytes; readonly digest: string; readonly isUtf8: boolean };

/** Where a site's bytes go. Small things share an asset, which is then called a pack. */
export interface AssetStore {
  /** `name` only decides where packs end. */
  add(name: string, content: Uint8Array | LazyBytes): Span;
  /** As `add`, but a large file or page is split into parts, so read it by `rangesOf`. */
  addFile(name: string, content: Uint8Array | LazyBytes): Span;
  /** Keeps what comes next apart from what came before, where the two change at different times. */
  closePack(): void;
  /** The key of each asset, by its number. */
  finish(): string[];
}

/** These run over every byte of a site, where the platform's own code is several times faster than portable code. */
export type ByteFunctions = {
  utf8Length(text: string): number;
  contentOf(path: FilePath, file: TreeFile): FileContent;
};

export function addJson(assets: AssetStore, name: string, value: unknown): Span {
  return assets.add(name, new TextEncoder().encode(JSON.stringify(value)));
}
