import { type Diagnostic, Report } from "../base/diagnostic.js";
import type { Progress } from "../base/progress.js";
import { type GitHistory, NO_HISTORY } from "../model/git-history.js";
import type { Page } from "../model/page.js";
import type { SiteAddress } from "../model/settings.js";
import type { Source } from "../model/source.js";
import { withoutUnpublished } from "../site/chosen.js";
import { renderComments } from "../site/comments.js";
import { checkEditingSize } from "../site/editing.js";
import { type LastEdit, lastEdits } from "../site/last-edits.js";
import { type LinkedPage, type LinkedWiki, linkWiki } from "../site/link-wiki.js";
import { showsProperties } from "../site/page-chrome.js";
import { inListOrder } from "../site/page-order.js";
import type { Segment } from "../site/segments.js";
import type { KnownPages } from "../wiki/pages.js";
import { readBodies, readOutline, type WikiModel } from "../wiki/wiki.js";
import type { BatchedPage } from "./batch/batch.js";
import type { BatchCache } from "./batch/cache.js";
import { type RenderedWiki, renderAll } from "./batch/render-all.js";
import { replay } from "./batch/replay.js";
import { Theme } from "./theme.js";
import { highlight, typeset } from "./typesetters.js";

/** A wiki that has no errors, rendered and linked, but not yet laid out or written. */
export type PreparedSite = LinkedWiki & {
  readonly wiki: WikiModel;
  readonly theme: Theme;
  /** The pages that have a URL. */
  readonly listed: readonly (LinkedPage & { readonly summary?: string })[];
  readonly warnings: readonly Diagnostic[];
};

/** `summary` is made from what every reader of the page sees. */
export type ListedPage = LinkedPage & { readonly summary: string; readonly batched: BatchedPage };

/** A site with all that is needed to publish it. */
export type RenderedSite = Omit<PreparedSite, "listed"> & {
  /** In list order. */
  readonly listed: readonly ListedPage[];
  /** By its name, where each page stands in `listed`. */
  readonly numbers: ReadonlyMap<string, number>;
  readonly rendered: RenderedWiki;
  readonly comments: ReadonlyMap<Page, readonly Segment[]>;
  readonly changes: ReadonlyMap<Page, readonly LastEdit[]>;
};

export type SiteOptions = {
  readonly progress?: Progress;
  /** Git reads its log while the pages are rendered. */
  readonly past?: Promise<GitHistory>;
  /** In place of the wiki's own `url`. */
  readonly address?: SiteAddress;
  readonly known?: KnownPages;
};

/** Finds all that a build would report, in this thread and with no cache. Rejects with a `WikiError` if there are errors. */
export async function prepareSite(
  source: Source,
  { progress }: Pick<SiteOptions, "progress"> = {},
): Promise<PreparedSite> {
  const report = new Report();
  const wiki = readBodies(withoutUnpublished(readOutline(source, report), report), report);
  const theme = new Theme(wiki, report);
  const looks = { strings: theme.strings, highlight, typeset };
  const linked = await linkWiki(wiki, report, { looks, progress });
  renderComments(wiki, looks, report);
  checkEditingSize(wiki, report);
  report.throwIfFailed();
  return {
    ...linked,
    wiki,
    theme,
    listed: linked.pages.filter(({ page }) => page.role === "page"),
    warnings: report.diagnostics,
  };
}

/** The same for a build. Pages come from the cache or from threads; every rule and link is worked out afresh. */
export async function renderSite(
  source: Source,
  cache: BatchCache,
  { progress, past, address, known }: SiteOptions = {},
): Promise<RenderedSite> {
  const report = new Report();
  const written = withoutUnpublished(readOutline(source, report, known), report);
  const outline = { ...written, settings: { ...written.settings, ...address } };
  const { settings, strays } = outline;
  const theme = new Theme(outline, report);
  const inOrder = inListOrder(
    outline.pages.filter(({ role }) => role === "page"),
    ({ name }) => name,
  );
  const options = {
    style: settings.links,
    basePath: settings.basePath,
    oldUrls: settings.oldUrls,
    strings: theme.strings,
    dialect: strays.dialect,
    ownKeys: [...strays.ownKeys],
    showsProperties: showsProperties(settings),
  };
  const asides = outline.pages.filter(({ role }) => role !== "page");
  const rendered = await renderAll({ listed: inOrder, asides }, options, cache, progress);
  const batchedOf = (page: Page): BatchedPage => {
    const batched = rendered.pages.get(page);
    if (!batched) throw new Error(`${page.file} was not rendered`);
    return batched;
  };

  const wiki = readBodies(
    outline,
    report,
    (page) => batchedOf(page).about.plainUnless?.some(strays.isPrincipal) === false,
  );
  const looks = { strings: theme.strings, highlight, typeset };
  const linked = await linkWiki(wiki, report, { looks, rendered: (page) => replay(batchedOf(page)) });
  const comments = renderComments(wiki, looks, report);
  checkEditingSize(wiki, report);
  report.throwIfFailed();

  const numbers = new Map(inOrder.map(({ name }, number) => [name, number]));
  const listed = new Array<ListedPage>(inOrder.length);
  for (const each of linked.pages) {
    const [number, batched] = [numbers.get(each.page.name), batchedOf(each.page)];
    if (number !== undefined) listed[number] = { ...each, batched, summary: batched.about.summary };
  }
  const changes = lastEdits(
    listed.map(({ part }) => part),
    (await past) ?? NO_HISTORY,
    settings,
  );
  return { ...linked, wiki, theme, listed, numbers, rendered, changes, comments, warnings: report.diagnostics };
}
