// Which of a change's new files come back from a commit that it names.

import type { FilePath } from "../../base/paths.js";
import { roleOf } from "../../model/file-roles.js";
import type { Page } from "../../model/page.js";
import { commentedPage } from "../../wiki/comments.js";
import { mentionsOf, pagesOf, parentPageOf } from "../review/mentions.js";
import type { Snapshot } from "../snapshot.js";
import type { TreeDiff } from "../tree-diff.js";
import type { Earlier } from "./former-readers.js";
import { type Past, removalAfter } from "./past.js";

/** Each costs a reading of the whole wiki. */
const MAX_NAMED = 20;

/** `was` is the file's path in the earlier wiki. `withPage` says that it is a restored page, or comes back with one. */
export type RestoredFile = Earlier & { readonly was: FilePath; readonly withPage: boolean };

/** By their paths in the wiki after the change. */
export type RestoredFiles = ReadonlyMap<FilePath, RestoredFile>;

/** A file counts only if it has the very bytes that it had just before it was removed. */
export async function findRestoredFiles(past: Past, changes: TreeDiff, head: Snapshot): Promise<RestoredFiles> {
  const restored = new Map<FilePath, RestoredFile>();
  const added = changes.all.filter(
    ({ from, role }) => from === null && ["page", "attachment", "comment"].includes(role),
  );
  // Pages come first, since one that is verified vouches for its comments and files.
  added.sort((a, b) => Number(b.role === "page") - Number(a.role === "page"));
  for (const commit of added.length > 0 ? past.named.slice(0, MAX_NAMED) : []) {
    const snapshot = await past.snapshotAt(commit);
    const removedAt = new Map<Page | undefined, number>();
    for (const { file } of added.filter(({ file }) => !restored.has(file))) {
      const stored = head.wiki.paths.inRepository(file);
      const [old, now] = [snapshot.stored.get(stored), head.stored.get(stored)];
      if (old?.kind !== "file" || now?.kind !== "file" || old.id !== now.id) continue;
      const was = snapshot.wiki.paths.inWiki(stored);
      const page = snapshot.pageAt(was);
      const owner = page ? undefined : (await pagesWith(snapshot, was)).find((each) => removedAt.has(each));
      const time = removedAt.get(owner) ?? (await removalAfter(past, commit, stored, old.id))?.time;
      if (time === undefined || Boolean(page) !== Boolean(head.pageAt(file))) continue;
      if (page) removedAt.set(page, time);
      restored.set(file, { snapshot, time, was, withPage: Boolean(page ?? owner) });
    }
  }
  return restored;
}

/** The pages that a comment or an attachment belongs to. */
export async function pagesWith(snapshot: Snapshot, file: FilePath): Promise<Page[]> {
  const pages =
    roleOf(file) === "comment"
      ? [snapshot.pageNamed(commentedPage(file))]
      : [parentPageOf(snapshot, file), ...pagesOf(snapshot, mentionsOf(await snapshot.linked(), file))];
  return pages.filter((page) => page !== undefined);
}
