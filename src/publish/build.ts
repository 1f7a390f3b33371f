import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { Progress } from "../base/progress.js";
import type { Manifest } from "../format/manifest.js";
import { isMounted } from "../model/mount.js";
import { advise } from "../policy/advice.js";
import type { LayoutRequest, Layouts } from "../site/layouts.js";
import { warnOfNewlyPublished } from "../site/newly-published.js";
import { proposeOldUrls } from "../site/old-urls.js";
import type { PreparedSite } from "../site/prepare.js";
import type { Theme } from "../site/theme.js";
import { digestOfBytes } from "../system/digest.js";
import { claimFolder, removeIfUnused } from "../system/generated-folder.js";
import { treeAt } from "../system/git/tree-at.js";
import type { MountOptions } from "../system/mounting.js";
import { signingKey } from "../system/state.js";
import { AssetPacker } from "./asset-packer.js";
import { BatchCache } from "./batch/cache.js";
import { DamagedCache } from "./batch/reader.js";
import { type GlobsForMounts, withoutBrokenMounts } from "./broken-mounts.js";
import { adviseOnClones, reportOf, withGitFaults } from "./clone/report.js";
import { renderLayouts } from "./eleventy/run.js";
import { type BuildInput, folderInput } from "./input.js";
import { writeOutput } from "./output.js";
import { ParsedPageCache } from "./parsed-page-cache.js";
import { checkSite, type RenderedSite, renderSite, storeSite } from "./pipeline.js";
import { describeUncommitted } from "./uncommitted.js";

export type BuildOptions = {
  /** The wiki's folder. */
  readonly input: string;
  /** Where the assets, the worker and the manifest go. */
  readonly output: string;
  /** Where the signing key is kept, unless `GATEFOLD_SECRET` is set. */
  readonly state: string;
  readonly progress?: Progress;
  readonly mounts?: MountOptions;
  readonly globsForMounts?: GlobsForMounts;
  /** Read in place of the folder. */
  readonly from?: BuildInput;
  /** A process that builds repeatedly passes the same object each time, empty at first, and the builds fill it. */
  readonly caches?: { batches?: BatchCache; pages?: ParsedPageCache };
};

export type BuildSummary = {
  readonly pages: number;
  readonly attachments: number;
  readonly warnings: readonly Diagnostic[];
};

export type BuildResult = BuildSummary & {
  readonly manifest: Manifest;
  /** The folders of the mounts that are not in the build. */
  readonly leftOut: readonly FilePath[];
};

/** Rejects with a `WikiError`, and publishes nothing, if the wiki has errors outside its mounts. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  // First, since a wrong --input must not leave folders behind.
  const input = options.from ?? folderInput(options.input, options.mounts);
  return withoutBrokenMounts(input, (from) => buildFrom(from, options), options.globsForMounts);
}

async function buildFrom(from: BuildInput, options: BuildOptions): Promise<BuildResult> {
  const { caches } = options;
  const attempt = async (cache: BatchCache): Promise<BuildResult> => {
    const site = await renderSite(from, cache, {
      readPage: caches?.pages?.reader(),
      layOut: (theme, requests) => cachedLayouts(theme, requests, cache),
      progress: options.progress,
    });
    return publish(site, cache, { ...options, from });
  };
  const isNew = !existsSync(options.output);
  const cache = caches?.batches ?? openCache(options);
  if (caches) {
    caches.batches = cache;
    caches.pages ??= new ParsedPageCache();
  }
  try {
    return await attempt(cache);
  } catch (error) {
    cache.rollBack();
    if (isNew) removeIfUnused(options.output);
    if (!(error instanceof DamagedCache)) throw error;
    cache.keepOnly(new Set());
    // Once more with a cache in memory, where nothing can damage it.
    return attempt(new BatchCache(signingKey(options.state)));
  }
}

function openCache({ output, state }: BuildOptions): BatchCache {
  claimFolder(output, "--output");
  return new BatchCache(signingKey(state), join(output, "cache"));
}

/** Starting Eleventy is much of a small rebuild. The wiki's own templates may read the clock, so they always run. */
async function cachedLayouts(theme: Theme, requests: readonly LayoutRequest[], cache: BatchCache): Promise<Layouts> {
  if (theme.hasOwnTemplates) return renderLayouts(theme, requests);
  const inputs = JSON.stringify([theme.templates, requests]);
  return new Map(await cache.memo(inputs, async () => [...(await renderLayouts(theme, requests))]));
}

/** Everything that `build` would report but for attachments' text, which it does not read, and advice on the rules. */
export async function check(input: string, progress?: Progress, mounts: MountOptions = {}): Promise<BuildSummary> {
  const from = folderInput(input, mounts);
  const [history, site] = await Promise.all([from.history(), checkSite(from.source, { progress })]);
  const report = reportOf(withGitFaults(site, { checkout: input, history }), site.wiki.paths);
  advise(site.wiki, report);
  adviseOnClones(site, input, report);
  warnOfNewlyPublished(site, report);
  proposeOldUrls(site, report);
  return { ...summarise(site), warnings: report.diagnostics };
}

/** Stores a rendered site, and writes its assets, the worker and the manifest to the output folder. */
export async function publish(
  site: RenderedSite,
  cache: BatchCache,
  { from, output, state }: Pick<Required<BuildOptions>, "from" | "output" | "state">,
): Promise<BuildResult> {
  const secret = signingKey(state);
  const revision = from.revision(site.wiki);
  const { source, settings } = site.wiki;
  const leftOut = settings.mounts.filter((mount) => !isMounted(source, mount)).map(({ folder }) => folder);
  const folder = from.checkout;
  const committed = folder !== undefined && revision ? () => treeAt({ folder }, revision.commit) : undefined;
  const manifest = await writeOutput(output, (save) => {
    const packer = new AssetPacker(secret, save);
    const uncommitted = folder === undefined ? [] : describeUncommitted(folder, site, revision, packer);
    // The editor reads each mount that is listed, and one with errors would stop it for the whole wiki.
    const mounts = settings.mounts
      .filter(({ folder }) => !leftOut.includes(folder))
      .map(({ folder, repo, branch }) => ({ folder, repo, branch }));
    const contents = {
      ...storeSite(site, packer, committed),
      revision,
      ...(mounts.length > 0 && { mounts }),
      ...(uncommitted.length > 0 && { uncommitted }),
    };
    return { ...contents, digest: digestOfBytes(JSON.stringify(contents)) };
  });
  cache.keepOnly(new Set([...site.rendered.keys, ...site.indexedFiles.keys]));
  return { ...summarise(site), manifest, leftOut };
}

function summarise({ listed, attachments, warnings }: PreparedSite): BuildSummary {
  return { pages: listed.length, attachments: attachments.size, warnings };
}
