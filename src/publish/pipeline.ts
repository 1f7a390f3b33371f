import type { Manifest } from "../format/manifest.js";
import { type GitHistory, historyInWiki } from "../model/git-history.js";
import type { Source } from "../model/source.js";
import type { Tree } from "../model/tree.js";
import { assemble } from "../site/assemble.js";
import type { AssetStore, ByteFunctions } from "../site/assets.js";
import { type PreparedSite, prepareSite, type SiteHost } from "../site/prepare.js";
import { type BatchedFiles, indexFiles } from "./attachments/index-files.js";
import type { BatchCache } from "./batch/cache.js";
import { type RenderedBatches, renderAll } from "./batch/render-all.js";
import { withGitFaults } from "./clone/report.js";
import { renderLayouts } from "./eleventy/run.js";
import { contentOf } from "./file-content.js";
import { highlight } from "./highlight.js";
import type { BuildInput } from "./input.js";
import { typeset } from "./maths/typeset.js";
import { pictureSizeOf } from "./picture-size.js";
import { readTheme } from "./theme.js";

export type PipelineOptions = Partial<Pick<SiteHost<never>, "readPage" | "layOut" | "address" | "progress">>;

/** A prepared site whose pages are in the cache, with its history: all that `storeSite` needs. */
export type RenderedSite = PreparedSite<RenderedBatches> & {
  readonly history: GitHistory;
  readonly indexedFiles: BatchedFiles;
};

const HOST = { readTheme, typesetters: { highlight, typeset }, layOut: renderLayouts };
const BYTE_FUNCTIONS: ByteFunctions = { utf8Length: Buffer.byteLength, contentOf };

/** `prepareSite` in this thread and with no cache, for callers that want only its diagnostics. */
export function checkSite(source: Source, options: PipelineOptions = {}): Promise<PreparedSite> {
  return prepareSite(source, { ...HOST, ...options, renderAhead: async () => undefined });
}

/** `prepareSite` with pages from the cache, or rendered in threads. */
export async function renderSite(
  input: Pick<BuildInput, "source" | "checkout" | "history">,
  cache: BatchCache,
  options: PipelineOptions = {},
): Promise<RenderedSite> {
  // Git reads its log while the pages are rendered.
  const reading = input.history();
  const site = await prepareSite(input.source, {
    ...HOST,
    ...options,
    pictureSizeOf,
    renderAhead: (outline, listed, theme) => renderAll(outline, listed, theme.strings, cache, options.progress),
  });
  const history = historyInWiki(await reading, site.wiki.paths);
  const indexedFiles = await indexFiles(site, cache, options.progress);
  const warnings = [...withGitFaults(site, { checkout: input.checkout, history }), ...indexedFiles.warnings];
  return { ...site, history, indexedFiles, warnings };
}

/** Hands every byte of the site to `assets`, and gives the manifest. */
export function storeSite(
  site: RenderedSite,
  assets: AssetStore,
  committed?: () => Tree,
): Omit<Manifest, "revision" | "digest"> {
  return assemble(site, {
    assets,
    byteFunctions: BYTE_FUNCTIONS,
    history: site.history,
    indexedFiles: site.indexedFiles,
    committed,
  });
}
