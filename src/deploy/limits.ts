import { MEBIBYTE } from "../base/bytes.js";

/** From developers.cloudflare.com/workers/platform/limits. docs/deploy.md states these figures. */
export const CLOUDFLARE = {
  assetFiles: { free: 20_000, paid: 100_000 },
  freeCpuMs: 10,
  /** Uncompressed, with the manifest in it. */
  scriptBytes: 64 * MEBIBYTE,
  secretBytes: 5 * 1024,
  /** A worker's name is also a label in its workers.dev address. */
  nameCharacters: 63,
} as const;
