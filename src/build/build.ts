import { advise } from "../access/advice.js";
import { type Diagnostic, Report } from "../wiki/diagnostic.js";
import { readPast } from "../wiki/git/past.js";
import { folderSource } from "../wiki/source.js";
import { assemble } from "./assemble.js";
import { AssetPacker, digestOf } from "./assets.js";
import { builtRevision } from "./built-revision.js";
import { type Layouts, renderLayouts } from "./layouts.js";
import type { Progress } from "./link-wiki.js";
import type { Manifest } from "./manifest.js";
import { writeOutput } from "./output.js";
import { prepareSite, type Site, type SiteOptions } from "./site.js";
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
  const site = await prepareFolder(options.input, { progress: options.progress });
  return publish(site, await renderLayouts(site), options);
}

/** A wiki's folder as it is now, dated by the repository that holds it, if one does. */
export function prepareFolder(folder: string, options: Omit<SiteOptions, "past"> = {}): Promise<Site> {
  return prepareSite(folderSource(folder), { ...options, past: readPast({ folder }) });
}

/** Everything that `build` would report, and advice on the rules. */
export async function check(input: string, progress?: Progress): Promise<Summary> {
  const site = await prepareSite(folderSource(input), { progress });
  await renderLayouts(site);
  const report = new Report();
  for (const warning of site.warnings) report.add(warning);
  advise(site.wiki, report);
  return { ...summarise(site), warnings: report.diagnostics };
}

export async function publish(site: Site, layouts: Layouts, { input, output, state }: BuildOptions): Promise<Built> {
  const secret = signingKey(state);
  const revision = builtRevision(input, site.wiki);
  const manifest = await writeOutput(output, (save) => {
    const contents = { ...assemble(site, layouts, new AssetPacker(secret, save)), revision };
    return { ...contents, digest: digestOf(JSON.stringify(contents)) };
  });
  return { ...summarise(site), manifest };
}

function summarise({ listed, attachments, warnings }: Site): Summary {
  return { pages: listed.length, attachments: attachments.size, warnings };
}
