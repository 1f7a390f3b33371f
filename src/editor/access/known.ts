// What of a wiki's access one person may be told about.

import type { Guards } from "../../acl/can.js";
import { groupBy, memoize } from "../../base/collections.js";
import { type FilePath, filePath } from "../../base/paths.js";
import type { DiffScope } from "../../policy/diff/compare.js";
import type { Pair } from "../../policy/diff/pairs.js";
import type { Snapshot } from "../../policy/snapshot.js";
import type { TreeDiff } from "../../policy/tree-diff.js";
import type { Mention } from "../../site/attachments.js";
import type { LinkedWiki } from "../../site/link-wiki.js";
import type { EditContext } from "../edit-context.js";

/** In some dialects a group is a page, and has its name. */
export function isHiddenGroup(context: EditContext, name: string): boolean {
  const group = context.wiki.rules.directory.group(name);
  const page = group && context.pageStoredAt(group.at.file);
  return page !== undefined && !context.readable(page.name);
}

/** Limits a diff from the context's tree to `head` to what the person may read now. Undefined for a site admin. */
export async function scopeOf(context: EditContext, head: Snapshot): Promise<DiffScope | undefined> {
  if (context.isSiteAdmin) return undefined;
  const { snapshot, passes } = context;
  const hasFiles = [snapshot, head].some(({ wiki }) => wiki.listing.attachment.length > 0);
  const linked = hasFiles ? ([await snapshot.linked(), await head.linked()] as const) : undefined;
  const known = (pair: Pair, files: TreeDiff): Pair | undefined => {
    const { item, before, after } = pair;
    if (item.kind === "attachment") return linked && knownFile(context, pair, files, linked);
    const page = snapshot.pageNamed(item.was?.name ?? item.name);
    if (page && !context.readable(page.name)) return undefined;
    // A page that was there but left out of the wiki has no readers yet.
    const readers = item.status === "new" ? after?.read : before?.read;
    return readers && passes(readers) ? pair : undefined;
  };
  const isHidden = memoize((name: string) => isHiddenGroup(context, name));
  return { known, knowsOf: ({ kind, name }) => kind !== "group" || !isHidden(name), hasNotes: false };
}

/** A file's readers come from all the pages that link to it. Here only the links that the person is shown count. */
function knownFile(
  context: EditContext,
  { item }: Pair,
  files: TreeDiff,
  [base, head]: readonly [LinkedWiki, LinkedWiki],
): Pair | undefined {
  const from = item.status === "new" ? null : filePath(item.was?.name ?? item.name);
  if (from !== null && !context.mayFetch(base, from)) return undefined;
  const old = mentionsIn(base, from);
  const now = mentionsIn(head, item.status === "removed" ? null : filePath(item.name));
  const isShown = ({ readers }: Mention): boolean => context.passes(readers);
  // They may lose a page by this change, so a link counts if the same one was shown before.
  const oldByPage = groupBy(old, ({ at }) => files.newPath(at.file));
  const kept = [...groupBy(now, ({ at }) => at.file)].flatMap(([page, mentions]) => {
    const earlier = oldByPage.get(page);
    return mentions.filter((each, index) => isShown((earlier?.length === mentions.length && earlier[index]) || each));
  });
  const [before, after] = [readersBy(base, old.filter(isShown)), readersBy(head, kept)];
  return from !== null || context.passes(after.read) ? { item, before, after } : undefined;
}

function mentionsIn({ linker }: LinkedWiki, file: FilePath | null): readonly Mention[] {
  return (file !== null && linker.attachments.mentions.get(file)) || [];
}

function readersBy({ linker }: LinkedWiki, mentions: readonly Mention[]): Guards {
  return { read: linker.attachments.guardOf(mentions) };
}
