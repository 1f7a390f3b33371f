import type { Guard } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import type { FilePath, PageName } from "../base/paths.js";
import type { Progress } from "../base/progress.js";
import type { RenderOptions } from "../markdown/options.js";
import type { Renderer } from "../markdown/render.js";
import type { Page } from "../model/page.js";
import { checkExpectedFiles } from "../wiki/expectations.js";
import { createRenderer, type RenderHelpers } from "../wiki/renderer.js";
import type { WikiModel } from "../wiki/wiki.js";
import { checkFiles } from "./attachments.js";
import { ContentComposer } from "./content.js";
import { isDrawing } from "./drawings.js";
import { Linker, type PictureMeasurer } from "./linker.js";
import { reportOmissions } from "./omissions.js";
import { type PassageRenderer, type RenderedPassage, renderPassage, surroundingsOf } from "./passages.js";
import { filesNamedBy, propertiesOf, redirectIn, showsProperties } from "./properties.js";
import type { Segment, SegmentText } from "./segments.js";

export type LinkedPage = {
  readonly page: Page;
  /** The outermost passage, which holds the sections. */
  readonly passage: RenderedPassage;
  readonly content: readonly Segment[];
  readonly properties: readonly Segment[];
  /** The pages that its `redirect` may mean, in order. */
  readonly redirect: readonly PageName[];
};

/** A page that has a URL. Its summary is made from what every one of its readers sees. */
export type ListedPage = LinkedPage & { readonly summary: string };

export type LinkedWiki = {
  readonly pages: readonly LinkedPage[];
  readonly linker: Linker;
  /** Each published file, and who may fetch it. */
  readonly attachments: ReadonlyMap<FilePath, Guard>;
};

type LinkOptions = {
  readonly appearance?: RenderHelpers;
  /** Stands in for the renderer, for a page that has been rendered already. */
  readonly rendered?: (page: Page, renderer: Renderer) => PassageRenderer<SegmentText>;
  readonly progress?: Progress;
  readonly sizeOf?: PictureMeasurer;
};

const MS_BETWEEN_PAUSES = 100;

/** Renders every passage and resolves its references, which settles who may fetch each file. */
export async function linkWiki(
  wiki: WikiModel,
  report: Report,
  { appearance, rendered, progress, sizeOf }: LinkOptions = {},
): Promise<LinkedWiki> {
  const renderer = createRenderer(wiki.settings, appearance);
  // Rules with errors in them would give false warnings about who sees what.
  const linkReport = report.failed ? new Report() : report;

  const passages = new Map<PageName, RenderedPassage>();
  let nextPause = Date.now() + MS_BETWEEN_PAUSES;
  for (const [page, source] of wiki.passages) {
    const readers = wiki.rules.guard(page.name, "read");
    passages.set(
      page.name,
      renderPassage(
        { page, source, readers },
        surroundingsOf(page, wiki.settings),
        rendered?.(page, renderer) ?? renderer,
        report,
      ),
    );
    if (Date.now() < nextPause) continue;
    progress?.("Rendering", passages.size, wiki.pages.length);
    // Lets Ctrl-C through.
    await new Promise((resolve) => setTimeout(resolve));
    nextPause = Date.now() + MS_BETWEEN_PAUSES;
  }

  reportOmissions(passages.values(), report);
  const linker = new Linker(wiki, passages, linkReport, sizeOf);
  const composer = new ContentComposer(linker, renderer, report);
  const pages = Array.from(passages.values(), (passage): LinkedPage => {
    const { page } = passage;
    // Resolving a reference to a file is what publishes it.
    for (const reference of filesNamedBy(page, renderer.options)) linker.resolve(reference, passage);
    const properties = showsProperties(wiki.settings) ? propertiesOf(page, renderer.options) : [];
    return {
      page,
      passage,
      content: isDrawing(page)
        ? [...composer.drawing(passage), ...composer.compose(passage)]
        : composer.compose(passage),
      properties: composer.compose(passage, properties),
      redirect: redirectOf(passage, linker, renderer.options),
    };
  });
  const attachments = linker.attachments.guards();
  checkFiles(wiki, attachments, report);
  checkExpectedFiles(wiki, attachments, linkReport);
  return { pages, linker, attachments };
}

function redirectOf(passage: RenderedPassage, linker: Linker, options: RenderOptions): PageName[] {
  const reference = redirectIn(passage.page, options);
  if (!reference) return [];
  return linker
    .resolve(reference, passage)
    .choices.flatMap(({ option }) => (option.kind === "page" ? option.path : []));
}
