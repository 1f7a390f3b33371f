import { inFolder, newFileFor, type PageName } from "../../base/paths.js";
import { isUnderOwnPrefix } from "../../format/routes.js";
import { intendedPath, roleOf } from "../../model/file-roles.js";
import { LIMITS } from "../../model/limits.js";

/** Characters that a link, a URL or some file system cannot hold, and those that are invisible. */
export const BAD_CHARACTERS = /[\\:*?"<>|#^[\]%\p{Cc}\p{Cs}\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ufffd]/gu;
/** File and folder names that a build skips, or that git or Windows refuses. */
export const BAD_STEP = /^$|^\.|[. ]$|^(node_modules|git~1)$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
export const MAX_STEP_BYTES = 200;
const MAX_PATH_BYTES = 800;

export function isPortable(path: string): boolean {
  const steps = path.split("/");
  const sizeOf = (text: string): number => new TextEncoder().encode(text).length;
  const areStepsPortable = steps.every((step) => !BAD_STEP.test(step) && sizeOf(step) <= MAX_STEP_BYTES);
  return (
    areStepsPortable &&
    steps.length < LIMITS.folderDepth &&
    sizeOf(path) <= MAX_PATH_BYTES &&
    path.search(BAD_CHARACTERS) < 0
  );
}

/** Whether a page or a folder of pages may be given this name. */
export function isPageName(name: PageName): boolean {
  // A page's folder holds its uploads and moves with it, so it cannot be one of the wiki's own, such as `_theme`.
  const files = [newFileFor(name), newFileFor(inFolder(name, "Page"))];
  const isPagePath = files.every((path) => roleOf(path) === "page" && intendedPath(path) === null);
  return isPortable(name) && !isUnderOwnPrefix(name) && isPagePath;
}
