import type { Diagnostic } from "../wiki/diagnostic.js";
import { folderSource } from "../wiki/source.js";
import { assemble } from "./assemble.js";
import { AssetPacker } from "./assets.js";
import { builtRevision } from "./built-revision.js";
import { type Layouts, renderLayouts } from "./layouts.js";
import type { Progress } from "./link-wiki.js";
import type { Manifest } from "./manifest.js";
import { writeOutput } from "./output.js";
import { prepareSite, type Site } from "./site.js";
import { signingKey } from "./state.js";

export type BuildOptions = {
  /** The wiki's folder. */
  readonly input: string;
  /** Where the assets, the worker and the manifest go. */
  readonly output: string;
  /** Where the signing key is kept, unless `GATEFOLD_SECRET` is set. */
  readonly state: string;
  readonly progress?: Progress;
};

export type Summary = {
  readonly pages: number;
  readonly attachments: number;
  readonly warnings: readonly Diagnostic[];
};

export type Built = Summary & { readonly manifest: Manifest };

/** Rejects with a `WikiError`, and writes nothing, if the wiki has errors. */
export async function build(options: BuildOptions): Promise<Built> {
  const site = await prepareSite(folderSource(options.input), options.progress);
  return publish(site, await renderLayouts(site), options);
}

/** Everything that `build` would report. */
export async function check(input: string, progress?: Progress): Promise<Summary> {
  const site = await prepareSite(folderSource(input), progress);
  await renderLayouts(site);
  return summarise(site);
}

export async function publish(site: Site, layouts: Layouts, { input, output, state }: BuildOptions): Promise<Built> {
  const secret = signingKey(state);
  const revision = builtRevision(input, site.wiki);
  const manifest = await writeOutput(output, (save) => ({
    ...assemble(site, layouts, new AssetPacker(secret, save)),
    revision,
  }));
  return { ...summarise(site), manifest };
}

function summarise({ pages, attachments, warnings }: Site): Summary {
  return { pages: pages.filter(({ page }) => page.role === "page").length, attachments: attachments.size, warnings };
}
