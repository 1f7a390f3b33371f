import { type Diagnostic, Report, WikiError } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { renderLayouts } from "../../publish/eleventy/run.js";
import { readTheme } from "../../publish/theme.js";
import { layoutRequests } from "../../site/layouts.js";

const TEXT_FILE = /^_theme\/.*\.(liquid|css|js|ya?ml)$/i;

/** Those that would stop a build. The wiki's own templates are tried on one page. */
export async function themeErrors(snapshot: Snapshot): Promise<readonly Diagnostic[]> {
  const { wiki } = snapshot;
  // The editor fetches no pictures or fonts, and what they hold is never an error.
  const read = (path: FilePath): Uint8Array => (TEXT_FILE.test(path) ? wiki.source.read(path) : new Uint8Array());
  const report = new Report();
  const theme = readTheme({ ...wiki, source: { ...wiki.source, read } }, report);
  try {
    report.throwIfFailed();
    if (!theme.hasOwnTemplates) return [];
    const sample = (await snapshot.linked()).pages.find(({ page }) => page.role === "page");
    await renderLayouts(theme, layoutRequests(wiki, theme, sample ? [{ ...sample, summary: "" }] : []));
    return [];
  } catch (error) {
    if (error instanceof WikiError) return error.diagnostics;
    throw error;
  }
}
