import type { Place } from "../base/diagnostic.js";
import type { FilePath, PathKey } from "../base/paths.js";
import { filePath, foldPath, inFolder } from "../base/paths.js";
import type { MountEntry } from "../format/manifest.js";
import { COMMENTS_PREFIX } from "./file-roles.js";
import type { FolderEntry, Source } from "./source.js";

export type RemoteBranch = Omit<MountEntry, "folder">;
export type Mount = MountEntry & { readonly at: Place };

export function remoteKey({ repo, branch }: RemoteBranch): string {
  return `${repo}\n${branch ?? ""}`;
}

/** Whether `path` is the folder or lies below it, compared as URLs are. Everything is within the top folder. */
export function isWithin(path: FilePath | PathKey, folder: FilePath | PathKey): boolean {
  return folder === "" || `${foldPath(path)}/`.startsWith(`${foldPath(folder)}/`);
}

export function overlap(one: FilePath | PathKey, other: FilePath | PathKey): boolean {
  return isWithin(one, other) || isWithin(other, one);
}

/** The mount that holds a file, a page or a comment on a page. `path` may be in any spelling. */
export function mountOf<Each extends Pick<Mount, "folder">>(mounts: readonly Each[], path: string): Each | undefined {
  if (mounts.length === 0) return undefined;
  // `_comments/hr/1.md` is on the page `hr`, which is outside the folder `hr/`.
  const subject = isComment(path) ? path.slice(COMMENTS_PREFIX.length).replace(/\/[^/]*$/, "") : path;
  return mounts.find(({ folder }) => foldPath(subject).startsWith(`${foldPath(folder)}/`));
}

/** Where a file of the mounted repository appears in the wiki. */
export function pathInWiki(folder: FilePath, path: FilePath): FilePath {
  const isOnPage = isComment(path) && path.includes("/", COMMENTS_PREFIX.length);
  return isOnPage
    ? filePath(COMMENTS_PREFIX + inFolder(folder, path.slice(COMMENTS_PREFIX.length)))
    : inFolder(folder, path);
}

/** Undoes `pathInWiki`. */
export function pathInMount(folder: FilePath, path: FilePath): FilePath {
  const steps = path.split("/");
  steps.splice(isComment(path) ? 1 : 0, folder.split("/").length);
  return filePath(steps.join("/"));
}

function isComment(path: string): boolean {
  return foldPath(path).startsWith(COMMENTS_PREFIX);
}

/** A file that is added to each fetched mount. Nobody can forge it: no name in git or on a disk can hold a NUL. */
export const MOUNT_MARKER = ".\0mounted";

export function isMounted(source: Source, { folder }: Mount): boolean {
  return listOrNone(source, folder).some(({ name }) => name === MOUNT_MARKER);
}

/** Empty for a folder that cannot be read. The scan of the wiki reports that. */
export function listOrNone(source: Source, folder: FilePath): FolderEntry[] {
  try {
    return source.list(folder);
  } catch {
    return [];
  }
}
