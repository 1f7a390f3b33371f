import { mebibytes } from "../base/bytes.js";
import { CommandError, quote } from "../base/diagnostic.js";
import type { Manifest } from "../format/manifest.js";
import { CLOUDFLARE } from "./limits.js";

/** An estimate from the benchmark's searches, which docs/performance.md gives. */
const MAX_PAGES_ON_FREE_PLAN = 10_000;

const formatCount = (number: number): string => number.toLocaleString("en");

/** Refuses a build that Cloudflare would not take, before any upload. Returns a line that says which plan it needs. */
export function checkFit({ assets, pages, asides }: Manifest, scriptBytes: number): string {
  // Files are split to fit. A page near the limit has an asset to itself, so its length is the asset's.
  const tooLarge = [...pages, ...asides]
    .filter(([, , , , length]) => length > CLOUDFLARE.assetBytes)
    .map(([name, , , , length]) => `${quote(name)} is ${mebibytes(length)}`);
  if (tooLarge.length > 0) {
    throw new CommandError(
      `${tooLarge.join(", ")}, and Cloudflare takes no file over ${mebibytes(CLOUDFLARE.assetBytes)}`,
      "split the page, or host the wiki with `gatefold serve`",
    );
  }
  const { free, paid } = CLOUDFLARE.assetFiles;
  const split = "split the wiki, or host it with `gatefold serve`";
  if (assets.length > paid) {
    throw new CommandError(
      `the build has ${formatCount(assets.length)} files, and no plan takes over ${formatCount(paid)}`,
      split,
    );
  }
  if (scriptBytes > CLOUDFLARE.scriptBytes) {
    const limit = mebibytes(CLOUDFLARE.scriptBytes);
    throw new CommandError(
      `the worker with its manifest is ${mebibytes(scriptBytes)}, and the limit is ${limit}`,
      split,
    );
  }
  const size = `${formatCount(assets.length)} asset file${assets.length === 1 ? "" : "s"} and a worker of ${mebibytes(scriptBytes)}`;
  if (assets.length <= free && pages.length > MAX_PAGES_ON_FREE_PLAN) {
    const why = `over ${formatCount(MAX_PAGES_ON_FREE_PLAN)} pages, a search can take more than the free one's 10 ms`;
    return `${size}: this needs Cloudflare's paid plan, since with ${why}.`;
  }
  return assets.length > free
    ? `${size}: this needs Cloudflare's paid plan, since the free one takes ${formatCount(free)} files.`
    : `${size}: this fits Cloudflare's free plan.`;
}
