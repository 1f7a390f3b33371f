import { Report } from "../../base/diagnostic.js";
import type { Page } from "../../model/page.js";
import type { Rules } from "../../model/rules.js";
import { readPages } from "../../wiki/pages.js";
import type { Snapshot } from "../snapshot.js";

/** Pages as their files hold them. In `wiki.pages`, the ACL lines that some dialects keep in the body are blanked. */
export function asWritten(
  { wiki: { source, settings } }: Pick<Snapshot, "wiki">,
  pages: readonly Page[],
): readonly Page[] {
  if (!settings.dialect.aclLines) return pages;
  const files = pages.map(({ file }) => file);
  return readPages(source, files, settings, new Report());
}

/** A page's own ACL, in a form that is equal wherever only its layout differs. "" if it has none. */
export function writtenAcl(snapshot: Snapshot, page: Page | undefined): string {
  const [written] = page ? asWritten(snapshot, [page]) : [];
  return written ? snapshot.wiki.settings.dialect.canonicalAcl(written) : "";
}

/** A tree's rules, without its share links, if it had these pages. They must be `asWritten`. */
export function rulesWith(
  { wiki: { source, paths, listing, settings, rules } }: Pick<Snapshot, "wiki">,
  pages: readonly Page[],
): Rules {
  return settings.dialect.readRules({
    source,
    paths,
    listing,
    settings,
    users: rules.directory.users,
    pages,
    report: new Report(),
  });
}

/** A tree's rules as if every page were published at all times. */
export function withoutSchedules(snapshot: Pick<Snapshot, "wiki">): Rules {
  const { pages, rules } = snapshot.wiki;
  if (!pages.some(({ schedule }) => schedule)) return rules;
  return rulesWith(
    snapshot,
    asWritten(snapshot, pages).map((page) => ({ ...page, schedule: undefined })),
  );
}
