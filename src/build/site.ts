import { type Diagnostic, Report } from "../wiki/diagnostic.js";
import type { Source } from "../wiki/source.js";
import { readWiki, type WikiModel } from "../wiki/wiki.js";
import { type LinkedWiki, linkWiki, type Progress } from "./link-wiki.js";
import { Theme } from "./theme.js";
import { highlight, typeset } from "./typesetters.js";

/** A wiki that has no errors, rendered and linked, but not yet laid out or written. */
export type Site = LinkedWiki & {
  readonly wiki: WikiModel;
  readonly theme: Theme;
  readonly warnings: readonly Diagnostic[];
};

/** Rejects with a `WikiError` if the wiki has errors. */
export async function prepareSite(source: Source, progress?: Progress): Promise<Site> {
  const report = new Report();
  const wiki = readWiki(source, report);
  const theme = new Theme(wiki, report);
  const linked = await linkWiki(wiki, report, { strings: theme.strings, highlight, typeset }, progress);
  report.throwIfFailed();
  return { ...linked, wiki, theme, warnings: report.diagnostics };
}
