import { allOf, not } from "../../acl/guard.js";
import type { FilePath } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import type { FileMove } from "../../changes/file-changes.js";
import { type Gathered, gatherFiles } from "../../changes/pages/gather.js";
import { type Overlay, overlayTree } from "../../model/overlay.js";
import type { Page } from "../../model/page.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { moverOf } from "../moving/movable.js";
import { prepareCommit } from "../pending-commit.js";
import { requireApproval } from "../review.js";

/** The wiki is linked once more for each page. */
const MAX_PAGES = 20;

/**
 * A grant's files, and on top of them the change that brings some `closed` files into the folder of each page that shows
 * them. Undefined if the review would refuse that, or if some reader of a page would still not get them.
 */
export async function withFilesGathered(
  context: EditContext,
  pages: readonly Page[],
  granted: Overlay,
  closed: readonly FilePath[],
): Promise<Gathered | undefined> {
  const { snapshot, repository, actor } = context;
  if (closed.length === 0) return undefined;
  const linked = await snapshot.linked();
  const showingFiles = new Set(
    closed
      .flatMap((file) => linked.linker.attachments.mentions.get(file) ?? [])
      .flatMap(({ at, readers }) => (context.passes(readers) ? at.file : [])),
  );
  const showing = pages.filter(({ file }) => showingFiles.has(file));
  const [first] = showing;
  if (!first || showing.length > MAX_PAGES) return undefined;

  await repository.fetch(snapshot.tree, closed);
  const canCopy = (path: FilePath): boolean => {
    const file = snapshot.tree.get(path);
    return file !== undefined && repository.bytesOf(file) !== undefined;
  };
  const request = { files: closed, mover: await moverOf(context), canCopy };
  const [files, moves, gathered] = [new Map(granted), [] as FileMove[], [] as FileMove[]];
  for (const page of showing) {
    const current = Snapshot.of(snapshot.storedWith(files));
    const step = await gatherFiles(current, current.pageAt(page.file) ?? page, request);
    for (const [path, file] of step.files) files.set(path, file);
    moves.push(...(step.moves ?? []));
    gathered.push(...step.gathered);
  }
  if (gathered.length === 0) return undefined;

  const change = { files, moves, gathered };
  const tree = overlayTree(snapshot.stored, prepareCommit(context, change.files, moves).files);
  try {
    await requireApproval(context, snapshot.stored, tree, { ...change, page: first.name });
  } catch (error) {
    if (error instanceof HttpError) return undefined;
    throw error;
  }
  const head = Snapshot.of(tree);
  const { mentions } = (await head.linked()).linker.attachments;
  const reachesAll = (file: FilePath): boolean | undefined =>
    mentions
      .get(file)
      ?.every(
        ({ readers, place }) =>
          !head.wiki.rules.directory.findVisitor(allOf([readers, not(place)]), fromNowOn(actor.time)),
      );
  return gathered.every(({ to }) => reachesAll(to)) ? change : undefined;
}
