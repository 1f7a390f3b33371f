// The pipeline, up to the last step that can find a fault. `check`, `build`, `export`, the Eleventy plugin and the push
// guard all run it, and differ only in their host. Those that publish then pass the site to `assemble`.
import { memoize } from "../base/collections.js";
import { type Diagnostic, Report } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import type { FilePath } from "../base/paths.js";
import type { Progress } from "../base/progress.js";
import type { MenuEntry } from "../format/navigation.js";
import { summaryOf } from "../markdown/words.js";
import type { Page } from "../model/page.js";
import type { SiteAddress } from "../model/settings.js";
import type { Source } from "../model/source.js";
import type { PageReader } from "../wiki/pages.js";
import type { RenderHelpers } from "../wiki/renderer.js";
import { readBodies, readOutline, type WikiModel, type WikiOutline } from "../wiki/wiki.js";
import { renderComments } from "./comments.js";
import { checkEditingSize } from "./editing.js";
import { type LayoutRequest, type Layouts, layoutRequests } from "./layouts.js";
import { type LinkedWiki, type ListedPage, linkWiki } from "./link-wiki.js";
import type { PictureSize } from "./linker.js";
import { inListOrder } from "./page-order.js";
import type { RenderedPages } from "./rendered-pages.js";
import type { Segment } from "./segments.js";
import type { Theme } from "./theme.js";
import { withoutUnpublished } from "./unpublished.js";
import { readMenu } from "./written-menu.js";

/** The steps that need a disk, threads or a large library. `Prerendered` is `RenderedPages` for a host that publishes. */
export type SiteHost<Prerendered> = {
  readonly readPage?: PageReader;
  readTheme(outline: WikiOutline, report: Report): Theme;
  readonly typesetters: Omit<RenderHelpers, "strings">;
  /**
   * Renders every page before any is linked. If it gives undefined, each page is rendered as it is linked instead.
   * `listed` are the pages that have a URL, in list order.
   */
  renderAhead(outline: WikiOutline, listed: readonly Page[], theme: Theme): Promise<Prerendered>;
  /** Rejects with a `WikiError` if a template fails. */
  layOut(theme: Theme, requests: readonly LayoutRequest[]): Promise<Layouts>;
  /** A host that publishes nothing has no need to measure pictures. */
  pictureSizeOf?(source: Source, path: FilePath): PictureSize | undefined;
  /** In place of the wiki's own `url`. */
  readonly address?: SiteAddress;
  readonly progress?: Progress;
};

/** A wiki that has no errors: rendered, linked and laid out, but not yet stored. */
export type PreparedSite<Prerendered = unknown> = LinkedWiki & {
  readonly wiki: WikiModel;
  readonly theme: Theme;
  readonly rendered: Prerendered;
  /** The pages that have a URL, in list order. */
  readonly listed: readonly ListedPage[];
  /** Undefined if the menu is the folders. */
  readonly menu: readonly MenuEntry[] | undefined;
  readonly comments: ReadonlyMap<Page, readonly Segment[]>;
  readonly layouts: Layouts;
  readonly warnings: readonly Diagnostic[];
};

/** Rejects with a `WikiError` if the wiki has errors. No rule and no link is ever taken from a cache. */
export async function prepareSite<Prerendered extends RenderedPages | undefined>(
  source: Source,
  host: SiteHost<Prerendered>,
): Promise<PreparedSite<Prerendered>> {
  const report = new Report();
  const published = withoutUnpublished(readOutline(source, report, host.readPage), report);
  const outline = { ...published, settings: { ...published.settings, ...host.address } };
  const theme = host.readTheme(outline, report);
  const appearance = { ...host.typesetters, strings: theme.strings };
  const inOrder = inListOrder(outline.pages.filter(({ role }) => role === "page"));
  const rendered = await host.renderAhead(outline, inOrder, theme);
  const wiki = readBodies(outline, report, rendered?.isPlain);
  const linked = await linkWiki(wiki, report, {
    appearance,
    sizeOf: memoize((path: FilePath) => host.pictureSizeOf?.(wiki.source, path)),
    ...(rendered ? { rendered: rendered.rendererFor } : { progress: host.progress }),
  });
  const comments = renderComments(wiki, appearance, report);
  const menu = readMenu(wiki, inOrder, linked.linker.targets, report);
  checkEditingSize(wiki, report);
  report.throwIfFailed();

  const listed = withSummaries(inOrder, linked, rendered);
  const layouts = await host.layOut(theme, layoutRequests(wiki, theme, listed));
  return { ...linked, wiki, theme, rendered, listed, menu, comments, layouts, warnings: report.diagnostics };
}

function withSummaries(inOrder: readonly Page[], { pages }: LinkedWiki, rendered?: RenderedPages): ListedPage[] {
  const byPage = new Map(pages.map((linked) => [linked.page, linked]));
  return inOrder.map((page) => {
    const linked = required(byPage.get(page), "a linked page");
    const summary =
      rendered?.summaryOf(page) ??
      summaryOf(linked.passage.rendered.pieces.filter((piece) => typeof piece === "string"));
    return { ...linked, summary };
  });
}
