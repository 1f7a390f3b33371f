import { admits, type Origin } from "../../src/acl/guard.js";
import type { Principal } from "../../src/acl/membership.js";
import { guardAt } from "../../src/acl/timed.js";
import type { SectionRules } from "../../src/acl/verdict.js";
import { entryOf, memoize } from "../../src/base/collections.js";
import { runOf } from "../../src/format/manifest.js";
import { originReader, type PageRules, type StoredRules, unpackPageRules } from "../../src/format/origin-table.js";
import { readJson } from "../unfiltered/storage.js";
import { hiddenGroupsIn, isHiddenPage } from "./groups.js";
import type { Scope } from "./scope.js";

/** A page's present rules with their origins, less all that would tell the visitor of something hidden from them. */
export type VisibleRules = PageRules & {
  /** Groups that are defined on, and named after, a page that the visitor may not read. */
  readonly hiddenGroups: ReadonlySet<Principal>;
  /** The page's guards at all times. */
  readonly timedGuards: PageRules["guards"];
  readonly timezone: string;
};

export async function visibleRules(scope: Scope, pageNumber: number): Promise<VisibleRules> {
  const { site, index, viewer } = scope;
  const { name } = index.pageAt(pageNumber);
  const { span, position } = runOf(index.manifest.origins, pageNumber);
  const stored: StoredRules = await readJson(scope, span);

  const hiddenGroups = hiddenGroupsIn(scope, stored);
  const isSiteAdmin = admits(originReader(stored, (origin) => origin)(stored.admins), viewer.principals);
  const storedAt = originReader(stored, ({ at, text, page: writtenOn, inText }): Origin => {
    const namesHiddenGroup = writtenOn !== name && hiddenGroups.some((group) => mentions(text, group));
    if (namesHiddenGroup || (writtenOn !== undefined && isHiddenPage(scope, writtenOn))) {
      return { at: null, text: site.say("access_hidden_rule") };
    }
    // A line's number would tell how much hidden text lies above it. Line 0 is not shown.
    return { at: at && inText && !isSiteAdmin ? { file: at.file, line: 0 } : at, text };
  });
  const readable = (sections: readonly SectionRules[]): SectionRules[] =>
    sections
      .filter(({ guard }) => admits(guard, viewer.principals))
      .map((section) => ({ ...section, sections: readable(section.sections) }));

  const { guards, sections } = unpackPageRules(
    stored,
    position,
    memoize((guard: number) => guardAt(storedAt(guard), site.time)),
  );
  return {
    guards,
    timedGuards: unpackPageRules(stored, position, storedAt).guards,
    timezone: stored.timezone,
    sections: readable(sections),
    hiddenGroups: new Set(hiddenGroups.map((group): Principal => `group:${group}`)),
  };
}

/** Whether a rule's text holds the name as a whole, and not as part of a longer one. */
function mentions(text: string, group: string): boolean {
  const pieces = text.normalize("NFC").split(group);
  return pieces
    .slice(1)
    .some((after, index) => !/[\p{L}\p{N}/]$/u.test(entryOf(pieces, index)) && !/^[\p{L}\p{N}/]/u.test(after));
}
