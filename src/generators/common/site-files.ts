import { type FilePath, foldersAbove, inFolder } from "../../base/paths.js";
import { isOwnPath, isReadFolder } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";
import { isWithin, listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";

/** Every file at or below a folder that a scan of the wiki can come to. */
export function filesBelow(repository: Source, folder: FilePath, depth = 0): FilePath[] {
  return listOrNone(repository, folder).flatMap(({ name, kind }) => {
    const path = inFolder(folder, name);
    if (kind !== "folder") return [path];
    return isReadFolder(path) && depth <= LIMITS.folderDepth ? filesBelow(repository, path, depth + 1) : [];
  });
}

/** Whether Gatefold may publish from a folder that a site names. */
export function isPublishable(folder: FilePath, siteFolder: FilePath): boolean {
  const steps = foldersAbove(inFolder(folder, "file")).filter((each) => !isWithin(siteFolder, each));
  return !isOwnPath(folder) && steps.every(isReadFolder);
}

/** A theme's static files often lie there. They are left out, and the site builds without them. */
export function isInstalled(folder: FilePath): boolean {
  return folder.split("/").includes("node_modules");
}
