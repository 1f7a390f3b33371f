// How Eleventy renders a theme: as one virtual JavaScript template, paginated over the layouts that the site needs.
// The theme's own files cannot be Eleventy templates. It would run their `---js` front matter, and its Liquid has one
// set of options for a whole project, so under the plugin a theme could neither escape its output nor be kept from
// including any file on the disk.
import { Liquid, LiquidError } from "liquidjs";
import { entryOf, memoize } from "../../base/collections.js";
import { type Diagnostic, WikiError } from "../../base/diagnostic.js";
import { filePath } from "../../base/paths.js";
import type { LayoutRequest } from "../../site/layouts.js";
import { escapeOutput, type Theme } from "../../site/theme.js";
import type { EleventyConfig } from "./config-api.js";

/** What one run of Eleventy is to render. It fills `layouts`. */
export type LayoutJob = {
  readonly theme: Theme;
  readonly requests: readonly LayoutRequest[];
  readonly layouts: Map<string, string>;
  /** Called when a template fails. If it returns, the run goes on. */
  fail(error: WikiError): void;
};

export function addThemeTemplate(eleventy: EleventyConfig, currentJob: () => LayoutJob): void {
  const engines = new WeakMap<LayoutJob, RenderTemplate>();
  // Only the indexes of the requests, because Eleventy copies its global data for each page.
  eleventy.addGlobalData("gatefoldViews", () => currentJob().requests.map((_, index) => index));
  eleventy.addTemplate("gatefold.11ty.js", {
    data: {
      pagination: { data: "gatefoldViews", size: 1, alias: "gatefoldView" },
      permalink: false,
      layout: false,
      eleventyExcludeFromCollections: true,
    },
    render(cascade: { gatefoldView: number }): string {
      const job = currentJob();
      const render = engines.get(job) ?? createEngine(job.theme, eleventy.getFilters());
      engines.set(job, render);
      const { key, template, data } = entryOf(job.requests, cascade.gatefoldView);
      try {
        job.layouts.set(key, render(template, { ...cascade, ...data }));
      } catch (error) {
        job.fail(new WikiError([diagnose(error, template)]));
      }
      // A layout may hold a restricted page's title, which the project's transforms and output must not get.
      return "";
    },
  });
}

type RenderTemplate = (template: string, data: object) => string;

function createEngine({ templates }: Theme, filters: ReturnType<EleventyConfig["getFilters"]>): RenderTemplate {
  // With `templates` set, Liquid never touches the disk, so an include cannot reach a page.
  const liquid = new Liquid({
    templates,
    extname: ".liquid",
    cache: true,
    strictFilters: true,
    outputEscape: escapeOutput,
  });
  for (const [name, filter] of Object.entries(filters)) {
    if (!liquid.filters[name]) liquid.registerFilter(name, filter);
  }
  const parse = memoize((template: string) => liquid.parseFileSync(template));
  // As globals, so that a partial which `{% render %}` calls has them too.
  return (template, globals) => liquid.renderSync(parse(template), {}, { globals });
}

function diagnose(error: unknown, template: string): Diagnostic {
  const token = LiquidError.is(error) ? error.token : undefined;
  const message = error instanceof Error ? error.message : String(error);
  return {
    file: filePath(`_theme/${token?.file ?? `${template}.liquid`}`),
    line: token?.getPosition()[0] ?? 1,
    severity: "error",
    code: "bad-template",
    cause: `the template fails: ${message.replace(/, (file|line):.*/s, "")}`,
    fix: "correct it, or remove it to use the built-in one",
  };
}
