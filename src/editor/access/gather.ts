import { allOf, not } from "../../acl/guard.js";
import type { FilePath } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import { type Gathered, gatherFiles } from "../../changes/pages/gather.js";
import { type Overlay, overlayTree } from "../../model/overlay.js";
import type { Page } from "../../model/page.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { moverOf } from "../moving/movable.js";
import { prepareCommit } from "../pending-commit.js";
import { requireApproval } from "../review.js";

/**
 * A grant's files, and on top of them the change that brings some `closed` files into the page's folder. Undefined if the
 * review would refuse that, or if some reader of the page would still not get them.
 */
export async function withFilesGathered(
  context: EditContext,
  page: Page,
  granted: Overlay,
  closed: readonly FilePath[],
): Promise<Gathered | undefined> {
  const { snapshot, repository, actor } = context;
  if (closed.length === 0) return undefined;
  const after = Snapshot.of(snapshot.storedWith(granted));
  await repository.fetch(snapshot.tree, closed);
  const canCopy = (path: FilePath): boolean => {
    const file = snapshot.tree.get(path);
    return file !== undefined && repository.bytesOf(file) !== undefined;
  };
  const request = { files: closed, mover: await moverOf(context), canCopy };
  const { files, moves = [], gathered } = await gatherFiles(after, after.pageAt(page.file) ?? page, request);
  if (gathered.length === 0) return undefined;

  const change = { files: new Map([...granted, ...files]), moves, gathered };
  const tree = overlayTree(snapshot.stored, prepareCommit(context, change.files, moves).files);
  try {
    await requireApproval(context, snapshot.stored, tree, { ...change, page: page.name });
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
