import { ANYONE } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import { Html } from "../base/html.js";
import { withoutAclLines } from "../model/dialect.js";
import type { Page } from "../model/page.js";
import { fileOf, treeSource } from "../model/tree.js";
import { ContentComposer } from "../site/content.js";
import { Linker } from "../site/linker.js";
import { renderPassage } from "../site/passages.js";
import { createRenderer } from "../site/renderer.js";
import { readPages } from "../wiki/pages.js";
import { readPassage } from "../wiki/sections.js";
import type { EditContext } from "./edit-context.js";
import { type FormProblem, HttpError } from "./errors.js";

export function problemsIn({ diagnostics }: Report): FormProblem[] {
  return diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ cause, fix, line }) => ({ cause, fix, line }));
}

/** Typed text as a page. It is refused if its size, its characters or its front matter are wrong. */
export function typedPage({ wiki }: EditContext, file: string, text: string): Page {
  const source = treeSource(new Map([[file, fileOf(new TextEncoder().encode(text))]]));
  const report = new Report();
  const [page] = readPages(source, [file], wiki.settings, report);
  if (!page || report.failed) throw new HttpError(422, report.diagnostics);
  return page;
}

/** Renders a page as the build would for this person, in a wiki that holds only what they may read. */
export async function preview(context: EditContext, typed: Page): Promise<{ content: Html; problems: FormProblem[] }> {
  const { wiki, snapshot, manifest, host } = context;
  const linked = await snapshot.linked();
  const page = withoutAclLines(typed, wiki.settings.dialect);
  const renderer = createRenderer(wiki.settings, { ...host.typesetters, strings: manifest.strings });
  const report = new Report();
  const source = readPassage(page, wiki.rules, wiki.strays, wiki.settings, report);
  const part = renderPassage({ page, source, readers: ANYONE }, {}, renderer, report);

  const pages = wiki.pages.filter(({ name }) => context.readable(name));
  const parts = new Map([...linked.linker.pages].filter(([name]) => context.readable(name)));
  if (parts.has(page.name)) parts.set(page.name, part);
  const attachment = wiki.listing.attachment.filter((path) => context.mayFetch(linked, path));
  const linker = new Linker({ ...wiki, pages, listing: { ...wiki.listing, attachment } }, parts, new Report());
  const segments = new ContentComposer(linker, renderer, new Report()).compose(part);
  const shown = segments.map((segment) => {
    if (typeof segment === "string") return segment;
    return "guard" in segment && context.passes(segment.guard) ? segment.html : "";
  });
  return { content: new Html(shown.join("")), problems: problemsIn(report) };
}
