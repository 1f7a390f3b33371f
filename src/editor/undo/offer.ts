import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { FileMove } from "../../changes/file-changes.js";
import { LIMITS } from "../../model/limits.js";
import { placeInWiki } from "../../model/path-map.js";
import { readText } from "../../model/text.js";
import { type Tree, treeSource } from "../../model/tree.js";
import type { Past, PastChange } from "../../policy/past/past.js";
import { reviewChange } from "../../policy/review/review-change.js";
import { Snapshot } from "../../policy/snapshot.js";
import { ownLosses } from "../access/preview.js";
import type { EditContext } from "../edit-context.js";
import { knownViolations } from "../review.js";

const [BEFORE, AFTER] = ["before", "after"];

/**
 * Whether the review would let the person go back from `head`, the tree that they are about to save. An obstacle that is
 * hidden from them does not count, since a confirmation would tell of it.
 */
export async function mayUndo(context: EditContext, head: Tree, moves: readonly FileMove[]): Promise<boolean> {
  const { snapshot, request, actor, wiki } = context;
  const past = pastOf(snapshot.stored, head, actor.time);
  const violations = await reviewChange(head, snapshot.stored, request.caller, { clone: null, past });
  if (violations.length === 0) return true;
  // The review marks as secret whatever is about a page that they will no longer read.
  if (context.isSiteAdmin || ownLosses(context, Snapshot.of(head))("read")) return false;
  const isKnown = await knownViolations(context, moves);
  return !violations.some((each) => isKnown(placeInWiki(each, wiki.paths)));
}

/** A history of just two commits. Undo brings back nothing older, so the git host is not asked. */
function pastOf(before: Tree, after: Tree, time: number): Past {
  const changeOf = (file: FilePath, tree: Tree): PastChange => ({
    commit: tree === after ? AFTER : BEFORE,
    parents: tree === after ? [BEFORE] : [],
    time,
    fileId: async () => tree.get(file)?.id,
    text: async () => (tree.has(file) && readText(treeSource(tree), file, LIMITS.pageBytes, new Report())) || "",
    removesFiles: async () => [...before.keys()].some((path) => !tree.has(path)),
  });
  return {
    named: [BEFORE],
    snapshotAt: async (commit) => Snapshot.of(commit === AFTER ? after : before),
    async *changesTo(file, tip = AFTER) {
      if (tip === AFTER && before.get(file)?.id !== after.get(file)?.id) yield changeOf(file, after);
      if (before.has(file)) yield changeOf(file, before);
    },
  };
}
