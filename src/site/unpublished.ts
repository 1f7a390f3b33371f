import type { Guard } from "../acl/guard.js";
import { memoize } from "../base/collections.js";
import { Report } from "../base/diagnostic.js";
import { readBodies, type WikiOutline } from "../wiki/wiki.js";

/** Under `publish: chosen`, a page that nobody may read is no part of the site, so its text is never stored. */
export function withoutUnpublished(outline: WikiOutline, report: Report): WikiOutline {
  if (outline.settings.publish !== "chosen") return outline;
  const bodyReport = new Report();
  // The whole wiki is read, since a share link may open a page that no rule does.
  const { rules } = readBodies(outline, bodyReport);
  if (report.failed || bodyReport.failed) return outline;
  const hasReader = memoize((readers: Guard) => Boolean(rules.directory.findVisitor(readers)));
  const pages = outline.pages.filter(({ name }) => hasReader(rules.guard(name, "read")));
  return { ...outline, pages };
}
