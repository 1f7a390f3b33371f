// The files that take one commit back, and keep whatever has been saved since.

import { groupBy } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { FilePath } from "../../base/paths.js";
import type { FileMove } from "../../changes/file-changes.js";
import { commentsOn } from "../../changes/pages/attached.js";
import { pageFile } from "../../changes/pages/page-file.js";
import { roleIn } from "../../model/file-roles.js";
import { decodeText } from "../../model/text.js";
import type { TreeFile } from "../../model/tree.js";
import { pairAlike } from "../../policy/similarity.js";
import { merge } from "../conflicts/merge.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { PageText } from "../history/page-text.js";
import type { FileInfo, FileList } from "../store/store.js";
import { breaksLaterLink } from "./later-links.js";

/** By paths in the wiki. `isMerged` says that text which the person is shown has changed since the commit. */
export type Reversal = {
  readonly files: Map<FilePath, TreeFile | null>;
  readonly moves: FileMove[];
  isMerged: boolean;
};

/** A file before a commit and after it, by paths in the repository. One of the two may not exist. */
type Pair = { readonly from: FilePath; readonly to: FilePath };

/** Throws if a later change stands in the way. */
export async function reversalOf(context: EditContext, before: FileList, after: FileList): Promise<Reversal> {
  const { repository, snapshot, wiki } = context;
  const [now, earlier, { inWiki }] = [snapshot.stored, repository.treeOf(before), wiki.paths];
  const reversal: Reversal = { files: new Map(), moves: [], isMerged: false };
  const texts: FilePath[] = [];
  const pairs = await pairsOf(context, before, after);
  for (const { from, to } of pairs) {
    const [old, left, current] = [earlier.get(from), after.get(to), now.get(to)];
    // Any other answer would tell whether a page that is now hidden from them has changed since.
    if (from === to && isHidden(context, to)) throw changedSince(context);
    if (from === to && current?.id === old?.id) continue;
    if (from !== to && now.has(from)) throw changedSince(context);
    let file = old;
    if (current?.id !== left?.id && roleIn(wiki.settings, to) === "moves") {
      file = await mergedMoveLog(context, to, [old, left, current]);
    } else if (current?.id !== left?.id) {
      if (!old || !left || !current) throw changedSince(context);
      file = old.id === left.id ? current : await merged(context, to, { old, left, current }, reversal);
    }
    reversal.files.set(inWiki(to), null).set(inWiki(from), file ?? null);
    if (from !== to && file?.id === current?.id) reversal.moves.push({ from: inWiki(to), to: inWiki(from) });
    else if (file && file.kind !== "file") throw changedSince(context);
    else if (file === old && roleIn(wiki.settings, from) !== "attachment") texts.push(from);
  }
  await repository.fetch(before, texts);
  const formerPaths = new Map(
    pairs.flatMap(({ from, to }) => (from === to ? [] : [[inWiki(to), inWiki(from)] as const])),
  );
  if (strandsComments(context, reversal.files) || (await breaksLaterLink(context, after, formerPaths, reversal.files)))
    throw formerPaths.size > 0 ? new HttpError(409, context.say("cannot_undo_rename")) : changedSince(context);
  return reversal;
}

function isHidden(context: EditContext, path: FilePath): boolean {
  const page = context.pageStoredAt(path);
  return page !== undefined && !context.readable(page.name);
}

function strandsComments({ snapshot }: EditContext, files: Reversal["files"]): boolean {
  const removed = [...files].flatMap(([path, file]) => (file ? [] : (snapshot.pageAt(path) ?? [])));
  return removed.some((page) => commentsOn(snapshot, page).some((path) => !files.has(path)));
}

/** What a commit changed. Git records no moves, so they are found by a file's bytes, and then by a page's words. */
async function pairsOf(context: EditContext, before: FileList, after: FileList): Promise<Pair[]> {
  const removed = new Set([...before.keys()].filter((path) => !after.has(path)));
  const added = new Set([...after.keys()].filter((path) => !before.has(path)));
  const edited = [...after].filter(([path, { id }]) => !added.has(path) && before.get(path)?.id !== id);
  const moves: Pair[] = [];
  const take = (from: FilePath | undefined, to: FilePath): void => {
    if (from !== undefined && removed.delete(from) && added.delete(to)) moves.push({ from, to });
  };
  const removedById = groupBy([...removed].reverse(), (path) => before.get(path)?.id);
  for (const to of added) take(removedById.get(after.get(to)?.id)?.pop(), to);
  if (removed.size > 0 && added.size > 0) {
    const [old, renamed] = [await pagesIn(context, before, removed), await pagesIn(context, after, added)];
    for (const [from, to] of pairAlike(old, renamed)) take(from, to);
  }
  return [...moves, ...[...edited.map(([path]) => path), ...removed, ...added].map((to) => ({ from: to, to }))];
}

async function pagesIn(context: EditContext, files: FileList, paths: Set<FilePath>): Promise<Map<FilePath, string>> {
  const pages = [...paths].filter((path) => context.isPageFile(path));
  await context.repository.fetch(files, pages);
  return new Map(pages.map((path) => [path, textOf(context, path, required(files.get(path), path)) ?? ""]));
}

type Versions = { readonly old: FileInfo; readonly left: FileInfo; readonly current: TreeFile };

/** A page is merged as the person is shown it, so that a change to hidden text makes no difference. */
async function merged(context: EditContext, path: FilePath, versions: Versions, reversal: Reversal): Promise<TreeFile> {
  const { old, left, current } = versions;
  await context.repository.fetchVersions(path, [old, left, current]);
  const page = context.pageStoredAt(path);
  if (isHidden(context, path)) throw changedSince(context);
  const shownOf = (file: FileInfo): string => {
    const text = page
      ? PageText.read(path, context.repository.bytesOf(file), context.visibilityOf(page))?.shownWithout([])
      : textOf(context, path, file);
    if (text === undefined) throw changedSince(context);
    return text;
  };
  const [base, latest] = [shownOf(left), shownOf(current)];
  const { text, isResolved } = merge(shownOf(old), base, latest, () => "");
  const whole = page ? context.redact(page).restore(text)?.text : text;
  if (!isResolved || whole === undefined) throw changedSince(context);
  reversal.isMerged ||= base !== latest;
  return pageFile(whole, current);
}

/** Moves that were made since stay in `_moved.yml`, and never stand in the way: they may be of hidden pages. */
async function mergedMoveLog(
  context: EditContext,
  path: FilePath,
  files: readonly (FileInfo | undefined)[],
): Promise<TreeFile> {
  await context.repository.fetchVersions(
    path,
    files.flatMap((file) => file ?? []),
  );
  const [old = "", left = "", current = ""] = files.map((file) => file && textOf(context, path, file));
  return pageFile(merge(old, left, current, () => "both").text, undefined);
}

function textOf({ repository }: EditContext, path: FilePath, file: FileInfo): string | undefined {
  const bytes = repository.bytesOf(file);
  return (bytes && decodeText(bytes, path, new Report())) ?? undefined;
}

export function changedSince({ say }: EditContext): HttpError {
  return new HttpError(409, say("cannot_undo"));
}
