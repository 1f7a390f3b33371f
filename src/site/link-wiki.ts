import type { Guard } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import type { Progress } from "../base/progress.js";
import type { RenderOptions } from "../markdown/options.js";
import { Renderer } from "../markdown/render.js";
import type { Page } from "../model/page.js";
import { textsUnder } from "../model/properties.js";
import { checkExpectedFiles } from "../wiki/expectations.js";
import type { WikiModel } from "../wiki/wiki.js";
import { checkFiles } from "./attachments.js";
import { ContentComposer } from "./content.js";
import { Linker } from "./linker.js";
import { propertiesOf, referenceIn, showsProperties } from "./page-chrome.js";
import { type PassageRenderer, type RenderedPassage, renderPassage, surroundingsOf } from "./passages.js";
import type { Segment, SegmentText } from "./segments.js";

export type LinkedPage = {
  readonly page: Page;
  readonly part: RenderedPassage;
  readonly content: readonly Segment[];
  readonly properties: readonly Segment[];
  /** The pages that its `redirect` may mean, in order. */
  readonly redirect: readonly string[];
};

export type LinkedWiki = {
  readonly pages: readonly LinkedPage[];
  readonly linker: Linker;
  /** Each published file, and who may fetch it. */
  readonly attachments: ReadonlyMap<string, Guard>;
};

export type LinkOptions = {
  /** What changes how pages look, and never what they refer to. */
  readonly looks?: Pick<RenderOptions, "strings" | "highlight" | "typeset">;
  /** Stands in for the renderer, for a page that has been rendered already. */
  readonly rendered?: (page: Page, renderer: Renderer) => PassageRenderer<SegmentText>;
  readonly progress?: Progress;
};

export type Looks = NonNullable<LinkOptions["looks"]>;

export const PLAIN: Looks = { strings: {}, highlight: () => null, typeset: () => null };
const KEYS_THAT_NAME_FILES = ["attachments", "cover", "image"];
const MS_BETWEEN_PAUSES = 100;

/** Renders every passage and resolves its references, which settles who may fetch each file. */
export async function linkWiki(
  wiki: WikiModel,
  report: Report,
  { looks = PLAIN, rendered, progress }: LinkOptions = {},
): Promise<LinkedWiki> {
  const { links: style, basePath, oldUrls } = wiki.settings;
  const renderer = new Renderer({ style, basePath, oldUrls, ...looks });
  // Rules with errors in them would give false warnings about who sees what.
  const linkReport = report.failed ? new Report() : report;

  const parts = new Map<string, RenderedPassage>();
  let nextPause = Date.now() + MS_BETWEEN_PAUSES;
  for (const [page, source] of wiki.passages) {
    const readers = wiki.rules.guard(page.name, "read");
    parts.set(
      page.name,
      renderPassage({ page, source, readers }, surroundingsOf(page), rendered?.(page, renderer) ?? renderer, report),
    );
    if (Date.now() < nextPause) continue;
    progress?.("Rendering", parts.size, wiki.pages.length);
    // Lets Ctrl-C through.
    await new Promise((resolve) => setTimeout(resolve));
    nextPause = Date.now() + MS_BETWEEN_PAUSES;
  }

  const linker = new Linker(wiki, parts, linkReport);
  const composer = new ContentComposer(linker, renderer, report);
  const pages = Array.from(parts.values(), (part): LinkedPage => {
    const { page } = part;
    for (const word of textsUnder(page, ...KEYS_THAT_NAME_FILES)) {
      const reference = referenceIn(word, "src", renderer.options);
      if (reference !== null && typeof reference !== "string" && reference.target) linker.resolve(reference, part);
    }
    const properties = showsProperties(wiki.settings) ? propertiesOf(page, renderer.options) : [];
    return {
      page,
      part,
      content: composer.compose(part),
      properties: composer.compose(part, properties),
      redirect: redirectOf(part, linker, renderer.options),
    };
  });
  const attachments = linker.attachments.guards();
  checkFiles(wiki, attachments, report);
  checkExpectedFiles(wiki, attachments, linkReport);
  return { pages, linker, attachments };
}

function redirectOf(part: RenderedPassage, linker: Linker, options: RenderOptions): string[] {
  const [word] = textsUnder(part.page, "redirect", "redirect_to");
  const reference = word ? referenceIn(word, "href", options) : null;
  if (reference === null || typeof reference === "string" || !reference.target) return [];
  return linker.resolve(reference, part).choices.flatMap(({ option }) => (option.kind === "page" ? option.path : []));
}
