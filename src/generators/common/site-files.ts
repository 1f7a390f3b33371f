import { type FilePath, inFolder } from "../../base/paths.js";
import { isReadFolder } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";

/** Every file at or below a folder that a scan of the wiki can come to. */
export function filesBelow(repository: Source, folder: FilePath, depth = 0): FilePath[] {
  return listOrNone(repository, folder).flatMap(({ name, kind }) => {
    const path = inFolder(folder, name);
    if (kind !== "folder") return [path];
    return isReadFolder(path) && depth <= LIMITS.folderDepth ? filesBelow(repository, path, depth + 1) : [];
  });
}
