import type { Span } from "../format/manifest.js";

/** Bytes that are made only if their asset is not stored yet. Equal identities mean equal bytes. */
export type LazyBytes = { readonly length: number; readonly identity: string; bytes(): Uint8Array };

/** Where a site's bytes go. Small things share an asset, which is then called a pack. */
export interface AssetStore {
  /** `name` only decides where packs end. */
  add(name: string, content: Uint8Array | LazyBytes): Span;
  /** Keeps what comes next apart from what came before, where the two change at different times. */
  closePack(): void;
  /** The key of each asset, by its number. */
  finish(): string[];
}

/** These run over every byte of a site, where the platform's own code is several times faster than portable code. */
export type ByteFunctions = {
  utf8Length(text: string): number;
  isUtf8(bytes: Uint8Array): boolean;
  digest(bytes: Uint8Array): string;
};

export function addJson(assets: AssetStore, name: string, value: unknown): Span {
  return assets.add(name, new TextEncoder().encode(JSON.stringify(value)));
}
