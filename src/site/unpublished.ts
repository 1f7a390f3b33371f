import { Report } from "../base/diagnostic.js";
import { publishedPages } from "../wiki/published.js";
import { readBodies, type WikiOutline } from "../wiki/wiki.js";

/** A wiki that has errors keeps all its pages, since its rules cannot say who reads them. */
export function withoutUnpublished(outline: WikiOutline, report: Report): WikiOutline {
  if (outline.settings.publish !== "chosen") return outline;
  const bodyReport = new Report();
  // The whole wiki is read, since a share link may open a page that no rule does.
  const wiki = readBodies(outline, bodyReport);
  return report.failed || bodyReport.failed ? outline : { ...outline, pages: publishedPages(wiki) };
}
