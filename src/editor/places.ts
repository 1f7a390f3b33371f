// The judge sees a change as a tree. These are the changes that would come back from git as another tree, or not at all.
import { foldPath } from "../base/paths.js";
import { isMounted, mountOf, pathInMount, pathInWiki } from "../model/mount.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";
import type { PendingCommit } from "./pending-commit.js";
import { pathsOf, type Write } from "./store/store.js";

export function requireSoundPlaces(context: EditContext, draft: PendingCommit): void {
  const { tree, wiki } = context.snapshot;
  const isIgnored = (path: string): boolean => wiki.settings.ignore.some((glob) => glob.matches(path));
  const crossesIgnore = (write: Write): boolean =>
    write.kind === "move" ? isIgnored(write.from) !== isIgnored(write.path) : !write.was && isIgnored(write.path);
  // A page `hr/_comments/Pay/1` would be read back from the mount as a comment on `hr/Pay`.
  const goesAstray = (path: string): boolean => {
    const mount = mountOf(wiki.settings.mounts, path);
    if (!mount) return false;
    const readBack = pathInWiki(mount.folder, pathInMount(mount.folder, path));
    return !isMounted(wiki.source, mount) || foldPath(readBack) !== foldPath(path);
  };
  if (draft.writes.flatMap(pathsOf).some(goesAstray) || draft.writes.some(crossesIgnore) || draft.collides) {
    throw new HttpError(409, context.say("name_unavailable"));
  }

  // The stores write every path as a plain file.
  for (const write of draft.writes) {
    if (write.kind !== "move" || tree.get(write.from)?.kind === "file") continue;
    context.host.log(`A rename was refused: ${JSON.stringify(write.from)} is a symlink or a submodule. Use git.`);
    throw new HttpError(403, context.say("change_refused"));
  }
}
