import { MEBIBYTE, mebibytes } from "../base/bytes.js";
import { CommandError, quote } from "../base/diagnostic.js";
import { type Manifest, unpackFile } from "../format/manifest.js";
import { CLOUDFLARE } from "./limits.js";

/** Above these, `npm run bench -- cloudflare` finds common requests over the free plan's CPU time. The two counts are estimates. */
const WITHIN_FREE_CPU = { indexBytes: 4 * MEBIBYTE, fileBytes: 250 * MEBIBYTE, pages: 10_000, users: 500 };

const formatCount = (number: number): string => number.toLocaleString("en");

/** Refuses a build that Cloudflare would not take, before any upload. Returns a line that says which plan it needs. */
export function checkFit(manifest: Manifest, scriptBytes: number): string {
  const { assets } = manifest;
  const { paid } = CLOUDFLARE.assetFiles;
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
  const reasons = reasonsForPaidPlan(manifest);
  return reasons.length === 0
    ? `${size}: this fits Cloudflare's free plan.`
    : `${size}: this needs Cloudflare's paid plan, since ${reasons.join("; and ")}.`;
}

function reasonsForPaidPlan(manifest: Manifest): string[] {
  const { assets, pages, files, users } = manifest;
  const { free } = CLOUDFLARE.assetFiles;
  const tooSlow = `can take more than the free one's ${CLOUDFLARE.freeCpuMs} ms`;
  const large = files.map(unpackFile).find(({ span: [, , length] }) => length > WITHIN_FREE_CPU.fileBytes);
  const isSearchSlow = pages.length > WITHIN_FREE_CPU.pages || indexBytesOf(manifest) > WITHIN_FREE_CPU.indexBytes;
  return [
    ...(assets.length > free ? [`the free one takes ${formatCount(free)} files`] : []),
    ...(isSearchSlow ? [`with this much text, a search ${tooSlow}`] : []),
    ...(users.length > WITHIN_FREE_CPU.users ? [`with this many users, a page's table of access ${tooSlow}`] : []),
    ...(large
      ? [`a seek in ${quote(large.path)}, which is over ${mebibytes(WITHIN_FREE_CPU.fileBytes)}, ${tooSlow}`]
      : []),
  ];
}

/** It grows with the text of pages and attachments alike, and so does the time that a search takes. */
export function indexBytesOf({ catalogue }: Manifest): number {
  return catalogue.index.shards.reduce((sum, [, , length]) => sum + length, 0);
}
