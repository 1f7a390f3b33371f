import type { FilePath, PageName } from "../../base/paths.js";
import { pageNameOf } from "../../base/paths.js";
import type { Overlay } from "../../model/overlay.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";
import type { FileList } from "../store/store.js";

/**
 * Whether taking a rename back would break a link to the new name that the person can see, and that was written since.
 * `renamed` are the files as the rename left them, and `formerPaths` has each moved file's path before it.
 */
export async function breaksLaterLink(
  context: EditContext,
  renamed: FileList,
  formerPaths: ReadonlyMap<FilePath, FilePath>,
  reversal: Overlay,
): Promise<boolean> {
  const { snapshot, wiki } = context;
  const moved = [...formerPaths.keys()].flatMap((file) => snapshot.pageAt(file) ?? []);
  if (moved.length === 0) return false;
  const formerName = (file: FilePath): PageName => pageNameOf(formerPaths.get(file) ?? file);
  const { linker } = await snapshot.linked();
  const links = moved.flatMap((target) =>
    linker.backlinksTo(target.name).flatMap(({ name, when }) => {
      const source = context.passes(when) ? snapshot.pageNamed(name) : undefined;
      const isLater =
        source && renamed.get(wiki.paths.inRepository(source.file))?.id !== snapshot.tree.get(source.file)?.id;
      return isLater ? { source: formerName(source.file), target: formerName(target.file) } : [];
    }),
  );
  if (links.length === 0) return false;
  const undone = await Snapshot.of(snapshot.storedWith(reversal)).linked();
  return links.some(
    ({ source, target }) =>
      !undone.linker.backlinksTo(target).some(({ name, when }) => name === source && context.passes(when)),
  );
}
