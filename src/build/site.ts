import { summaryOf } from "../markdown/words.js";
import { type Diagnostic, Report } from "../wiki/diagnostic.js";
import type { Page } from "../wiki/page.js";
import { NO_PAST, type Past } from "../wiki/past.js";
import type { Address } from "../wiki/settings.js";
import type { Source } from "../wiki/source.js";
import { readWiki, type WikiModel } from "../wiki/wiki.js";
import { type Change, lastChanges } from "./changes.js";
import { type LinkedPage, type LinkedWiki, linkWiki, type Progress } from "./link-wiki.js";
import { inListOrder } from "./page-order.js";
import { Theme } from "./theme.js";
import { highlight, typeset } from "./typesetters.js";

/** `summary` is made from what every reader of the page sees. */
export type ListedPage = LinkedPage & { readonly summary: string };

/** A wiki that has no errors, rendered and linked, but not yet laid out or written. */
export type Site = LinkedWiki & {
  readonly wiki: WikiModel;
  readonly theme: Theme;
  /** The pages that have a URL, in list order. */
  readonly listed: readonly ListedPage[];
  /** By its name, where each page stands in `listed`. */
  readonly numbers: ReadonlyMap<string, number>;
  readonly changes: ReadonlyMap<Page, readonly Change[]>;
  readonly warnings: readonly Diagnostic[];
};

export type SiteOptions = {
  readonly progress?: Progress;
  /** Git reads its log while the pages are rendered. */
  readonly past?: Promise<Past>;
  /** In place of the wiki's own `url`. */
  readonly address?: Address;
};

/** Rejects with a `WikiError` if the wiki has errors. */
export async function prepareSite(source: Source, { progress, past, address }: SiteOptions = {}): Promise<Site> {
  const report = new Report();
  const written = readWiki(source, report);
  const wiki = { ...written, settings: { ...written.settings, ...address } };
  const theme = new Theme(wiki, report);
  const linked = await linkWiki(wiki, report, { strings: theme.strings, highlight, typeset }, progress);
  report.throwIfFailed();

  const pages = linked.pages.filter(({ page }) => page.role === "page");
  const listed = inListOrder(pages, ({ page }) => page.name).map((each) => ({
    ...each,
    summary: summaryOf(each.part.rendered.pieces),
  }));
  const parts = listed.map(({ part }) => part);
  const changes = lastChanges(parts, (await past) ?? NO_PAST, wiki.settings);
  const numbers = new Map(listed.map(({ page }, number) => [page.name, number]));
  return { ...linked, wiki, theme, listed, numbers, changes, warnings: report.diagnostics };
}
