import { admits, type Guard, type Origin } from "../../src/acl/guard.js";
import type { Principal } from "../../src/acl/membership.js";
import { RIGHTS, type Right } from "../../src/acl/rights.js";
import type { SectionRules } from "../../src/acl/verdict.js";
import { entryOf } from "../../src/base/collections.js";
import { foldPath } from "../../src/base/paths.js";
import type { PageEntry } from "../../src/format/manifest.js";
import {
  originReader,
  type StoredOrigin,
  type StoredRules,
  type StoredSection,
} from "../../src/format/origin-table.js";
import type { VisitorContext } from "../context.js";
import { openSpan } from "../storage.js";

/** A page's rules with their origins, less all that would tell this viewer of something hidden from them. */
export type PageRules = {
  readonly guards: Readonly<Record<Right, Guard>>;
  readonly sections: readonly SectionRules[];
  /** Groups that are defined on, and named after, a page that the viewer may not read. */
  readonly hiddenGroups: ReadonlySet<Principal>;
};

export async function readPageRules(context: VisitorContext, page: PageEntry): Promise<PageRules> {
  const { site, viewer } = context;
  const index = site.numberOf(page);
  const run = site.manifest.origins.findLast(([first]) => first <= index);
  if (!run) throw new Error("the manifest holds no origins for a page");
  const [first, ...span] = run;
  const stored: StoredRules = await new Response(await openSpan(context, span)).json();

  const isHidden = (name: string): boolean => {
    const entry = site.pages.get(foldPath(name)) ?? site.asides.get(foldPath(name));
    return !entry || !site.allows(viewer, entry);
  };
  const hiddenGroups = stored.groupPages.filter(([, home]) => isHidden(home)).map(([group]) => group);
  const seesAll = admits(originReader(stored, (origin) => origin)(stored.admins), viewer.principals);
  const guardAt = originReader(stored, ({ at, text, page: home, inText }: StoredOrigin): Origin => {
    const namesHidden = home !== page[0] && hiddenGroups.some((group) => names(text, group));
    if (namesHidden || (home !== undefined && isHidden(home)))
      return { at: null, text: site.say("access_hidden_rule") };
    // A line's number would tell how much hidden text stands above it.
    return { at: at && inText && !seesAll ? { file: at.file, line: 0 } : at, text };
  });
  const visible = (sections: readonly StoredSection[]): SectionRules[] =>
    sections
      .filter(([, guard]) => admits(guardAt(guard), viewer.principals))
      .map(([line, guard, inner]) => ({ line, guard: guardAt(guard), sections: visible(inner) }));

  const [guards, sections] = entryOf(stored.pages, index - first);
  const byRight = RIGHTS.map((right, position) => [right, guardAt(entryOf(guards, position))]);
  return {
    guards: Object.fromEntries(byRight),
    sections: visible(sections),
    hiddenGroups: new Set(hiddenGroups.map((group): Principal => `group:${group}`)),
  };
}

/** Whether a rule's text holds the name as a whole, and not as part of a longer one. */
function names(text: string, group: string): boolean {
  const pieces = text.normalize("NFC").split(group);
  return pieces
    .slice(1)
    .some((after, index) => !/[\p{L}\p{N}/]$/u.test(pieces[index] ?? "") && !/^[\p{L}\p{N}/]/u.test(after));
}
