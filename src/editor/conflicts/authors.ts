import type { Page } from "../../model/page.js";
import type { EditContext } from "../edit-context.js";
import { historyOf } from "../history/revisions.js";
import { StoreFailure } from "../store/store.js";
import { splitLines } from "../text-lines.js";
import type { Conflict } from "./merge.js";

const MAX_REVISIONS = 5;

/** Gives who made a conflict's other version, as far as the page's history shows that to this person. */
export async function authorsSince(
  context: EditContext,
  page: Page,
  base: string,
): Promise<(conflict: Conflict) => string[]> {
  const revisions: { author: string | undefined; before: Set<string>; after: Set<string> }[] = [];
  try {
    for await (const { commit, before, shown } of context.may("history", page.name) ? historyOf(context, page) : []) {
      revisions.unshift({
        author: commit?.author,
        before: new Set(splitLines(before)),
        after: new Set(splitLines(shown)),
      });
      if (before === base || revisions.length === MAX_REVISIONS) break;
    }
  } catch (error) {
    // The choice can be made without names.
    if (!(error instanceof StoreFailure)) throw error;
  }
  return ({ theirChanges }) => {
    const writers = revisions.filter(({ before, after }) =>
      theirChanges.some((line) => before.has(line) !== after.has(line)),
    );
    return [...new Set(writers.flatMap(({ author }) => author ?? []))];
  };
}
