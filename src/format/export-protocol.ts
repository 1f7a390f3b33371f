// What `worker/export.ts` offers.
import type { Manifest } from "./manifest.js";

export type Answer = {
  readonly status: number;
  readonly isPage: boolean;
  readonly location: string | null;
  readonly bytes: Uint8Array;
};

/** Asks for a path and query, as one visitor. */
export type Ask = (address: string) => Promise<Answer>;

export type OpenSite = (manifest: Manifest, assets: ReadonlyMap<string, Uint8Array>, user: string | null) => Ask;
