import { WikiError } from "../base/diagnostic.js";
import { type LayoutRequest, listViews } from "../site/layouts.js";
import { packageFile } from "../system/package-files.js";
import type { BatchCache } from "./batch/cache.js";
import type { EleventyConfig } from "./eleventy-config.js";
import type { PreparedSite } from "./site.js";

/** Rendered templates, by the key of their view. */
export type Layouts = Map<string, string>;

/**
 * Has Eleventy render each of the site's views, through one paginated virtual template. Nothing of an author's is
 * ever a template or a data file, and Eleventy writes none of the results.
 */
export function addLayouts(eleventy: EleventyConfig, currentSite: () => PreparedSite, layouts: Layouts): void {
  let views: LayoutRequest[] = [];
  eleventy.addGlobalData("gatefoldViews", () => {
    const site = currentSite();
    const { liquid } = site.theme;
    for (const [name, filter] of Object.entries(eleventy.getFilters())) {
      if (!liquid.filters[name]) liquid.registerFilter(name, filter);
    }
    layouts.clear();
    views = listViews(site);
    return views.map((_, index) => index);
  });
  eleventy.addTemplate("gatefold.11ty.js", {
    data: {
      pagination: { data: "gatefoldViews", size: 1, alias: "gatefoldView" },
      permalink: false,
      layout: false,
      eleventyExcludeFromCollections: true,
    },
    render(data: { gatefoldView: number }): string {
      const view = views[data.gatefoldView];
      if (view) layouts.set(view.key, currentSite().theme.render(view.template, { ...data, ...view.data }));
      return "";
    },
  });
}

/** Runs an Eleventy of our own, which reads no config and no file from the current folder: that may be the wiki. */
export async function renderLayouts(site: PreparedSite): Promise<Layouts> {
  const { default: Eleventy } = await import("@11ty/eleventy");
  const layouts: Layouts = new Map();
  const folder = packageFile("templates");
  const eleventy = new Eleventy(folder, `${folder}/unused`, {
    configPath: false,
    // Left to guess, Eleventy would read the package.json of the current folder.
    loader: "esm",
    quietMode: true,
    config(config: EleventyConfig): void {
      config.setTemplateFormats(["11ty.js"]);
      config.setUseGitIgnore(false);
      addLayouts(config, () => site, layouts);
    },
  });
  eleventy.disableLogger();
  try {
    await eleventy.initializeConfig();
    // It would also offer that package.json to templates, as `pkg`.
    eleventy.config.keys.package = false;
    await eleventy.toJSON();
  } catch (error) {
    throw ownErrorWithin(error) ?? error;
  }
  return layouts;
}

/** Starting Eleventy is much of a small rebuild. The wiki's own templates may read the clock, so they always run. */
export async function cachedLayouts(site: PreparedSite, cache: BatchCache): Promise<Layouts> {
  if (site.theme.hasOwnTemplates) return renderLayouts(site);
  const inputs = JSON.stringify([site.theme.templates, listViews(site)]);
  return new Map(await cache.note(inputs, async () => [...(await renderLayouts(site))]));
}

function ownErrorWithin(error: unknown): WikiError | undefined {
  if (error instanceof WikiError) return error;
  if (!(error instanceof Error)) return undefined;
  return ownErrorWithin("originalError" in error ? error.originalError : error.cause);
}
