import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, Report } from "../base/diagnostic.js";
import type { Progress } from "../base/progress.js";
import type { Manifest } from "../format/manifest.js";
import { advise } from "../policy/advice.js";
import { assemble } from "../site/assemble.js";
import { digestOfBytes } from "../system/digest.js";
import { claimFolder, removeIfUnused } from "../system/generated-folder.js";
import type { MountOptions } from "../system/mounting.js";
import { signingKey } from "../system/state.js";
import type { KnownPages } from "../wiki/pages.js";
import { AssetPacker } from "./assets.js";
import { DamagedCache } from "./batch/batch.js";
import { BatchCache } from "./batch/cache.js";
import { type BuildInput, folderInput } from "./input.js";
import { cachedLayouts, type Layouts, renderLayouts } from "./layouts.js";
import { writeOutput } from "./output.js";
import { type PreparedSite, prepareSite, type RenderedSite, renderSite, type SiteOptions } from "./site.js";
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
  /** Read in place of the folder. */
  readonly from?: BuildInput;
  /** A process that builds again and again passes the same object each time, and the builds keep things in it. */
  readonly memory?: { cache?: BatchCache; pages?: KnownPages };
};

export type BuildSummary = {
  readonly pages: number;
  readonly attachments: number;
  readonly warnings: readonly Diagnostic[];
};

export type BuildResult = BuildSummary & { readonly manifest: Manifest };

/** Rejects with a `WikiError`, and publishes nothing, if the wiki has errors. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  // First, since a wrong --input must not leave folders behind.
  const from = options.from ?? folderInput(options.input, options.mounts);
  const attempt = async (cache: BatchCache): Promise<BuildResult> => {
    const site = await renderInput(from, cache, { progress: options.progress, known: options.memory?.pages });
    return publish(site, await cachedLayouts(site, cache), cache, { ...options, from });
  };
  const isNew = !existsSync(options.output);
  const cache = options.memory?.cache ?? openCache(options);
  if (options.memory) Object.assign(options.memory, { cache, pages: options.memory.pages ?? new Map() });
  try {
    return await attempt(cache);
  } catch (error) {
    cache.undo();
    if (isNew) removeIfUnused(options.output);
    if (!(error instanceof DamagedCache)) throw error;
    cache.keepOnly(new Set());
    // In memory, where nothing can damage it.
    return attempt(new BatchCache(signingKey(options.state)));
  }
}

function openCache({ output, state }: BuildOptions): BatchCache {
  claimFolder(output, "--output");
  return new BatchCache(signingKey(state), join(output, "cache"));
}

export function renderInput(
  { source, past }: BuildInput,
  cache: BatchCache,
  options: Omit<SiteOptions, "past"> = {},
): Promise<RenderedSite> {
  return renderSite(source, cache, { ...options, past: past() });
}

/** Everything that `build` would report, and advice on the rules. */
export async function check(input: string, progress?: Progress, mounts: MountOptions = {}): Promise<BuildSummary> {
  const site = await prepareSite(folderInput(input, mounts).source, { progress });
  await renderLayouts(site);
  const report = new Report();
  for (const warning of site.warnings) report.add(warning);
  advise(site.wiki, report);
  return { ...summarise(site), warnings: report.diagnostics };
}

export async function publish(
  site: RenderedSite,
  layouts: Layouts,
  cache: BatchCache,
  { from, output, state }: Pick<Required<BuildOptions>, "from" | "output" | "state">,
): Promise<BuildResult> {
  const secret = signingKey(state);
  const revision = from.revision(site.wiki);
  const manifest = await writeOutput(output, (save) => {
    const packer = new AssetPacker(secret, save);
    const uncommitted = from.checkout === undefined ? [] : describeUncommitted(from.checkout, site, revision, packer);
    const mounts = site.wiki.settings.mounts.map(({ folder, repo, branch }) => ({ folder, repo, branch }));
    const contents = {
      ...assemble(site, layouts, packer),
      revision,
      ...(mounts.length > 0 && { mounts }),
      ...(uncommitted.length > 0 && { uncommitted }),
    };
    return { ...contents, digest: digestOfBytes(JSON.stringify(contents)) };
  });
  cache.keepOnly(site.rendered.keys);
  return { ...summarise(site), manifest };
}

function summarise({ listed, attachments, warnings }: PreparedSite): BuildSummary {
  return { pages: listed.length, attachments: attachments.size, warnings };
}
