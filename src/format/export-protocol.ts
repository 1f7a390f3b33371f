// How `gatefold export` calls the worker, whose entry for it is worker/export.ts.

import type { Manifest } from "./manifest.js";

type ExportResponse = {
  readonly status: number;
  readonly isPage: boolean;
  readonly location: string | null;
  /** Empty if there is a `stream`. */
  readonly bytes: Uint8Array;
  /** Only for an attachment that is too large to hold. */
  readonly stream?: StreamedFile;
};

/** Reads a file anew, piece by piece. */
export type StreamedFile = () => AsyncIterable<Uint8Array>;

/** Each asset's chunks, which can be read any number of times. */
export type ExportAssets = ReadonlyMap<string, () => Iterable<Uint8Array>>;

/** Asks for a path and query, as one visitor. */
export type FetchPath = (address: string) => Promise<ExportResponse>;

export type OpenSite = (manifest: Manifest, assets: ExportAssets, user: string | null, time: number) => FetchPath;
