import { existsSync, realpathSync } from "node:fs";
import { relative, resolve, sep } from "node:path";
import { CommandError, formatDiagnostic, type WikiError } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { LayoutRequest, Layouts } from "../site/layouts.js";
import type { Theme } from "../site/theme.js";
import { pathWithin } from "../system/folder-source.js";
import { defaultStateFolder, signingKey } from "../system/state.js";
import { BatchCache } from "./batch/cache.js";
import { withoutBrokenMounts } from "./broken-mounts.js";
import { publish } from "./build.js";
import type { EleventyConfig } from "./eleventy/config-api.js";
import { addThemeTemplate, type LayoutJob } from "./eleventy/theme-template.js";
import { type BuildInput, folderInput } from "./input.js";
import { type RenderedSite, renderSite } from "./pipeline.js";

export type PluginOptions = { readonly input?: string; readonly output?: string; readonly state?: string };

/** Builds a wiki whenever Eleventy builds. The wiki's templates can use your filters and global data. */
export default function gatefoldPlugin(eleventy: EleventyConfig, options: PluginOptions = {}): void {
  const { input = "content", output = ".gatefold", state = defaultStateFolder(output) } = options;
  keepEleventyOut(eleventy, input);
  eleventy.addWatchTarget(input);

  // In memory: Eleventy cannot be asked to start again if a cache on disk turns out to be damaged.
  const cache = new BatchCache(signingKey(state));
  let job: LayoutJob | undefined;
  let current: { readonly from: BuildInput; readonly site: RenderedSite } | undefined;
  // The project's own Eleventy fills the layouts, between the two events below.
  const layOut = async (theme: Theme, requests: readonly LayoutRequest[]): Promise<Layouts> => {
    job = { theme, requests, layouts: new Map(), fail: stopEleventy };
    return job.layouts;
  };
  eleventy.on("eleventy.before", async () => {
    current = await withoutBrokenMounts(folderInput(input), async (from) => ({
      from,
      site: await renderSite(from, cache, { layOut }),
    }));
    // biome-ignore lint/suspicious/noConsole: Eleventy runs this plugin, so no command of ours can print for it.
    for (const warning of current.site.warnings) console.warn(formatDiagnostic(warning));
  });
  addThemeTemplate(eleventy, () => required(job, "the layouts to render"));
  eleventy.on("eleventy.after", async () => {
    const { from, site } = required(current, "the rendered site");
    const { pages, attachments } = await publish(site, cache, { from, output, state });
    // biome-ignore lint/suspicious/noConsole: as above.
    console.log(`[gatefold] Wrote ${pages} pages and ${attachments} attachments to ${output}`);
  });
}

function stopEleventy(error: WikiError): never {
  throw error;
}

/** Left to itself, Eleventy would publish every page ungated, and run any script that it found among them. */
function keepEleventyOut(eleventy: EleventyConfig, input: string): void {
  const real = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const { input: pages, data, includes } = eleventy.directories;
  const inWiki = [pages, data, includes].some((folder) => pathWithin(real(input), real(folder)) !== null);
  if (inWiki || pathWithin(real(data), real(input)) !== null) {
    throw new CommandError(
      "Eleventy's own folders overlap the wiki",
      "keep the wiki in a folder of its own, such as content/",
    );
  }
  for (const spelling of [resolve(input), real(input)]) {
    const folder = relative(".", spelling).split(sep).join("/");
    eleventy.ignores.add(`${folder.replace(/[()[\]{}*?!+@|]/g, "\\$&")}/**`);
  }
}
