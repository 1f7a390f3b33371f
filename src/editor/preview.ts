import { ANYONE } from "../acl/guard.js";
import { Report } from "../base/diagnostic.js";
import { Html } from "../base/html.js";
import { filePath, pageNameOf } from "../base/paths.js";
import { withoutTabForms } from "../markdown/syntax/tabs.js";
import { withoutAclLines } from "../model/dialect.js";
import type { Page } from "../model/page.js";
import { ShownUses } from "../policy/review/includes.js";
import { ContentComposer } from "../site/content.js";
import type { LinkedWiki } from "../site/link-wiki.js";
import { Linker } from "../site/linker.js";
import { renderPassage } from "../site/passages.js";
import type { Expansion, Use } from "../wiki/expansion/expansion.js";
import { expansionsOf } from "../wiki/expansion/expansions.js";
import { createRenderer } from "../wiki/renderer.js";
import { bodyOf, readPassage } from "../wiki/sections.js";
import { reportStraysOf } from "../wiki/strays/report.js";
import type { EditContext } from "./edit-context.js";
import { type FormProblem, problemsIn } from "./errors.js";
import { unfetchedIncludes } from "./included-files.js";

/** Renders a page as the build would for this person, in a wiki that holds only what they may read. */
export async function preview(context: EditContext, typed: Page): Promise<{ content: Html; problems: FormProblem[] }> {
  const { wiki, snapshot, manifest, host } = context;
  const linked = await snapshot.linked();
  const page = withoutAclLines(typed, wiki.settings.dialect);
  const renderer = createRenderer(wiki.settings, { ...host.typesetters, strings: manifest.strings });
  const report = new Report();
  const expansion = await expand(context, page, linked);
  const body = bodyOf(page, wiki.settings, expansion?.passage);
  const source = readPassage(page, wiki.rules, wiki.settings, report, body);
  reportStraysOf(page, body, wiki, report);
  const rendered = renderPassage({ page, source, readers: ANYONE }, {}, renderer, report);

  const pages = wiki.pages.filter(({ name }) => context.readable(name));
  const renderedPages = new Map([...linked.linker.pages].filter(([name]) => context.readable(name)));
  if (renderedPages.has(page.name)) renderedPages.set(page.name, rendered);
  const attachment = wiki.listing.attachment.filter((path) => context.mayFetch(linked, path));
  const expansionOf = (each: Page) => (each === page ? expansion : wiki.expansionOf(each));
  const linker = new Linker(
    { ...wiki, pages, expansionOf, listing: { ...wiki.listing, attachment } },
    renderedPages,
    new Report(),
  );
  const segments = new ContentComposer(linker, renderer, new Report()).compose(rendered);
  const shown = segments.map((segment) => {
    if (typeof segment === "string") return segment;
    return "guard" in segment && context.passes(segment.guard) ? segment.html : "";
  });
  return { content: new Html(withoutTabForms(shown.join(""))), problems: problemsIn(report) };
}

/** A file or setting that the person is not shown anyway counts as missing. */
async function expand(context: EditContext, page: Page, linked: LinkedWiki): Promise<Expansion | undefined> {
  const { wiki, snapshot, repository } = context;
  const shown = new ShownUses(wiki, context.passes);
  const allows = (use: Use): boolean => {
    if (context.isSiteAdmin || shown.covers(snapshot.pageAt(page.file), use)) return true;
    if (use.kind === "page") return Boolean(context.readable(pageNameOf(use.name)));
    return use.kind === "attachment" && context.mayFetch(linked, filePath(use.name));
  };
  const first = expansionsOf(wiki, allows)(page);
  const unread = unfetchedIncludes(snapshot, first?.uses.filter(allows) ?? []);
  if (unread.length === 0) return first;
  await repository.fetch(snapshot.stored, unread);
  return expansionsOf(wiki, allows)(page);
}
