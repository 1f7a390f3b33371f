import { ANYONE } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import { Html } from "../base/html.js";
import { withoutTabForms } from "../markdown/syntax/tabs.js";
import { withoutAclLines } from "../model/dialect.js";
import type { Page } from "../model/page.js";
import { ContentComposer } from "../site/content.js";
import { Linker } from "../site/linker.js";
import { renderPassage } from "../site/passages.js";
import { createRenderer } from "../wiki/renderer.js";
import { readPassage } from "../wiki/sections.js";
import { reportStraysOf } from "../wiki/strays/report.js";
import type { EditContext } from "./edit-context.js";
import { type FormProblem, problemsIn } from "./errors.js";

/** Renders a page as the build would for this person, in a wiki that holds only what they may read. */
export async function preview(context: EditContext, typed: Page): Promise<{ content: Html; problems: FormProblem[] }> {
  const { wiki, snapshot, manifest, host } = context;
  const linked = await snapshot.linked();
  const page = withoutAclLines(typed, wiki.settings.dialect);
  const renderer = createRenderer(wiki.settings, { ...host.typesetters, strings: manifest.strings });
  const report = new Report();
  const source = readPassage(page, wiki.rules, wiki.settings, report);
  reportStraysOf(page, wiki, report);
  const rendered = renderPassage({ page, source, readers: ANYONE }, {}, renderer, report);

  const pages = wiki.pages.filter(({ name }) => context.readable(name));
  const renderedPages = new Map([...linked.linker.pages].filter(([name]) => context.readable(name)));
  if (renderedPages.has(page.name)) renderedPages.set(page.name, rendered);
  const attachment = wiki.listing.attachment.filter((path) => context.mayFetch(linked, path));
  const linker = new Linker({ ...wiki, pages, listing: { ...wiki.listing, attachment } }, renderedPages, new Report());
  const segments = new ContentComposer(linker, renderer, new Report()).compose(rendered);
  const shown = segments.map((segment) => {
    if (typeof segment === "string") return segment;
    return "guard" in segment && context.passes(segment.guard) ? segment.html : "";
  });
  return { content: new Html(withoutTabForms(shown.join(""))), problems: problemsIn(report) };
}
