// Checks the names that people choose for pages and uploads.

import {
  baseName,
  filePath,
  foldersAbove,
  foldPath,
  inFolder,
  newFileFor,
  type PageName,
  type PathKey,
  pageName,
  withoutPageExtension,
} from "../base/paths.js";
import { isUnderOwnPrefix } from "../format/routes.js";
import { intendedPath, roleIn, roleOf } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";

/** Characters that a link, a URL or some file system cannot hold, and those that are invisible. */
export const BAD_CHARACTERS = /[\\:*?"<>|#^[\]%\p{Cc}\p{Cs}\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ufffd]/gu;
/** File and folder names that a build skips, or that git or Windows refuses. */
export const BAD_STEP = /^$|^\.|[. ]$|^(node_modules|git~1)$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
export const MAX_STEP_BYTES = 200;
const MAX_PATH_BYTES = 800;

function isPortable(path: string): boolean {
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

/** The typed name of a new or moved page, with its folders spelt as the wiki already spells them. */
export function pageNameFrom(context: EditContext, typed: string): PageName {
  const steps = withoutPageExtension(typed).replace(/^\/+/, "").split("/");
  const trimmed = steps.map((step) => step.trim()).join("/");
  // Azure DevOps cannot open a page whose file has a space in its name.
  const name = pageName(context.wiki.settings.generator === "azure-devops" ? trimmed.replaceAll(" ", "-") : trimmed);
  // A page's folder holds its uploads and moves with it, so it cannot be one of the wiki's own, such as `_theme`.
  const files = [newFileFor(name), newFileFor(inFolder(name, "Page"))];
  const isPagePath = files.every((path) => roleOf(path) === "page" && intendedPath(path) === null);
  if (!isPortable(name) || isUnderOwnPrefix(name) || !isPagePath) {
    throw new HttpError(422, context.say("bad_name"));
  }
  // Only readable pages count, since a spelling would reveal a hidden folder.
  const spellings = new Map<PathKey, PageName>();
  for (const page of context.wiki.pages.filter((each) => context.can(each.name, "read"))) {
    for (const folder of [page.name, ...foldersAbove(page.name)]) spellings.set(foldPath(folder), folder);
  }
  for (const folder of foldersAbove(name)) {
    const spelling = spellings.get(foldPath(folder));
    if (folder !== "" && spelling !== undefined) return inFolder(spelling, name.slice(folder.length + 1));
  }
  return name;
}

/** A name that is safe to store, as near as can be to the one that the browser gave. */
export function fileNameFrom(context: EditContext, given: string): string {
  const name = baseName(given.replaceAll("\\", "/"))
    .normalize("NFC")
    .replace(BAD_CHARACTERS, "-")
    .replace(/[\s()-]+/g, "-")
    .replace(/^[.-]+|[.-]+$|-(?=\.)/g, "");
  const path = filePath(`page/${name}`);
  if (
    isPortable(path) &&
    name.includes(".") &&
    roleIn(context.wiki.settings, path) === "attachment" &&
    intendedPath(path) === null
  )
    return name;
  throw new HttpError(422, context.say("bad_file_name", { name: given.slice(0, 100) }));
}
