import type { WikiError } from "../../base/diagnostic.js";
import type { LayoutRequest } from "../../site/layouts.js";
import type { Theme } from "../../site/theme.js";
import { packageFile } from "../../system/package-files.js";
import type { EleventyConfig } from "./config-api.js";
import { addThemeTemplate, type LayoutJob } from "./theme-template.js";

/** Runs an Eleventy of our own. It writes nothing, and reads nothing from the current folder, which may be the wiki. */
export async function renderLayouts(theme: Theme, requests: readonly LayoutRequest[]): Promise<Map<string, string>> {
  const { default: Eleventy } = await import("@11ty/eleventy");
  // Thrown after the run, since Eleventy would print an error and wrap it in its own.
  let failure: WikiError | undefined;
  const job: LayoutJob = {
    theme,
    requests,
    layouts: new Map(),
    fail(error) {
      failure ??= error;
    },
  };
  const folder = packageFile("templates");
  await new Eleventy(folder, `${folder}/unused`, {
    // The file turns off `pkg`, and `loader` saves a guess: each would read the current folder's package.json.
    // It is JSON because Eleventy cannot import a module from a path that holds `#` or `%`.
    configPath: `${folder}/eleventy.json`,
    loader: "esm",
    quietMode: true,
    config(eleventy: EleventyConfig): void {
      eleventy.setTemplateFormats(["11ty.js"]);
      eleventy.setUseGitIgnore(false);
      addThemeTemplate(eleventy, () => job);
    },
  }).toJSON();
  if (failure) throw failure;
  return job.layouts;
}
