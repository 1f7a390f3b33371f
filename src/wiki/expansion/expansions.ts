import { memoize } from "../../base/collections.js";
import { type FilePath, filePath } from "../../base/paths.js";
import { findersOf } from "../../markdown/directives/index.js";
import type { Page } from "../../model/page.js";
import { Expander } from "./expander.js";
import type { Expansion, Use } from "./expansion.js";
import { IncludedFiles, type IncludingWiki } from "./included-files.js";

/** Undefined for a page that has no directive. */
export type ExpansionOf = (page: Page) => Expansion | undefined;

/** Expands each page once, when it is first asked about. What `allows` refuses is treated as if it did not exist. */
export function expansionsOf(wiki: IncludingWiki, allows?: (use: Use) => boolean): ExpansionOf {
  const finders = findersOf(wiki.settings);
  if (finders.length === 0) return () => undefined;
  const files = new IncludedFiles(wiki);
  const appends = (wiki.writtenFor?.site.appended ?? []).length > 0;
  return memoize((page: Page) =>
    appends || finders.some(({ mark }) => mark.test(page.body))
      ? new Expander(page, wiki, files, allows).expand()
      : undefined,
  );
}

/** The files that a page includes and that are no pages, by their paths in the wiki. */
export function filesIncludedBy({ expansionOf }: { readonly expansionOf: ExpansionOf }, page: Page): FilePath[] {
  const uses = expansionOf(page)?.uses ?? [];
  return uses.flatMap(({ kind, name, exists }) =>
    exists && (kind === "attachment" || kind === "unpublished") ? filePath(name) : [],
  );
}
