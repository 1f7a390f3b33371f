// How `gatefold export` calls the worker, whose entry for it is worker/export.ts.

import type { Manifest } from "./manifest.js";

type ExportResponse = {
  readonly status: number;
  readonly isPage: boolean;
  readonly location: string | null;
  readonly bytes: Uint8Array;
};

/** Asks for a path and query, as one visitor. */
export type FetchPath = (address: string) => Promise<ExportResponse>;

export type OpenSite = (
  manifest: Manifest,
  assets: ReadonlyMap<string, Uint8Array>,
  user: string | null,
  time: number,
) => FetchPath;
