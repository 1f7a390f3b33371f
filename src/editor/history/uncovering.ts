// A revert by someone who may read restricted text would put that text back where it stood before, in the open.

import { allOf, type Guard, not } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import { fromNowOn } from "../../base/time-window.js";
import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import type { BodySpan } from "../redaction/hidden-ranges.js";
import type { RuleContext, Visibility } from "../redaction/visibility.js";
import { redactRevision } from "./readable-revision.js";
import type { HistoryEntry } from "./revisions.js";
import { versionsOf } from "./versions.js";

/** What going back to an entry would give new readers: text that has since been put under a guard, or in a comment. */
export async function uncoveredBy(
  context: EditContext,
  page: Page,
  { version, revision }: HistoryEntry,
): Promise<"guarded" | "comment" | null> {
  const { rules } = context.wiki;
  const own = { ...context.visibilityOf(page), wholeFile: false };
  const narrowed = (passes: RuleContext["passes"]): Visibility => ({
    ...own,
    ruleContexts: [...own.ruleContexts, { rules, passes }],
  });
  const withheldFrom = async (visibility: Visibility): Promise<readonly BodySpan[]> => {
    for await (const { step, withheld } of versionsOf(context, page, visibility)) {
      if (step.commit.id === version.step.commit.id) return withheld;
    }
    return [];
  };
  // The revert writes what the person is shown. Is any of that withheld from someone who sees less?
  const uncoversTo = async (visibility: Visibility): Promise<boolean> => {
    const shownWithout = (spans: readonly BodySpan[]): string => redactRevision(revision, visibility, spans).shown;
    return shownWithout(version.withheld) !== shownWithout([...version.withheld, ...(await withheldFrom(visibility))]);
  };

  // A first pass notes the guard of each section and other page that text may have gone to.
  const table = new GuardTable();
  const met = new Map<number, Guard>();
  await withheldFrom(
    narrowed((guard) => {
      met.set(table.add(guard), guard);
      return true;
    }),
  );
  const admitsSome = (...guards: Guard[]): boolean =>
    rules.directory.findVisitor(allOf(guards), fromNowOn()) !== undefined;
  for (const guard of [...met.values()].filter(context.passes)) {
    const outsiders = allOf([rules.guard(page.name, "read"), not(guard)]);
    if (admitsSome(outsiders) && (await uncoversTo(narrowed((other) => admitsSome(outsiders, other)))))
      return "guarded";
  }
  return own.comments && (await uncoversTo({ ...own, comments: false })) ? "comment" : null;
}
