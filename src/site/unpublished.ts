import type { Guard } from "../acl/guard.js";
import { memoize } from "../base/collections.js";
import { Report } from "../base/diagnostic.js";
import type { Page } from "../model/page.js";
import { readBodies, type WikiModel, type WikiOutline } from "../wiki/wiki.js";

/** Under `publish: chosen`, a page that nobody may read is no part of the site, so its text is never stored. */
export function publishedPages({ settings, pages, rules }: WikiModel): readonly Page[] {
  if (settings.publish !== "chosen") return pages;
  const hasReader = memoize((readers: Guard) => Boolean(rules.directory.findVisitor(readers)));
  return pages.filter(({ name }) => hasReader(rules.guard(name, "read")));
}

/** A wiki that has errors keeps all its pages, since its rules cannot say who reads them. */
export function withoutUnpublished(outline: WikiOutline, report: Report): WikiOutline {
  if (outline.settings.publish !== "chosen") return outline;
  const bodyReport = new Report();
  // The whole wiki is read, since a share link may open a page that no rule does.
  const wiki = readBodies(outline, bodyReport);
  return report.failed || bodyReport.failed ? outline : { ...outline, pages: publishedPages(wiki) };
}
