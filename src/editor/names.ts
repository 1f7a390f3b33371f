// Names that people choose, for pages and files.

import { baseName, foldersAbove, foldPath, inFolder, withoutPageExtension } from "../base/paths.js";
import { isUnderOwnPrefix } from "../format/routes.js";
import { intendedPath, roleOf } from "../model/file-roles.js";
import { LIMITS } from "../model/limits.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";

/** What a link, a URL or some checkout could not hold. */
const UNFIT = /[\\:*?"<>|#^[\]%\p{Cc}\p{Cs}\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ufffd]/gu;
const UNFIT_STEP = /^$|^\.|[. ]$|^(node_modules|git~1)$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;
const MAX_STEP_BYTES = 200;
const MAX_PATH_BYTES = 800;

function isFit(path: string): boolean {
  const steps = path.split("/");
  const sizeOf = (text: string): number => new TextEncoder().encode(text).length;
  const areStepsFit = steps.every((step) => !UNFIT_STEP.test(step) && sizeOf(step) <= MAX_STEP_BYTES);
  return areStepsFit && steps.length < LIMITS.folderDepth && sizeOf(path) <= MAX_PATH_BYTES && path.search(UNFIT) < 0;
}

/** The typed name of a new or moved page, with its folders spelt as the wiki already spells them. */
export function pageNameFrom(context: EditContext, typed: string): string {
  const steps = withoutPageExtension(typed).replace(/^\/+/, "").split("/");
  const name = steps.map((step) => step.trim()).join("/");
  const file = `${name}.md`;
  // A page's folder holds its uploads and moves with it, so it cannot be one of the wiki's own, such as `_theme`.
  const isPlace = [file, `${name}/Page.md`].every((path) => roleOf(path) === "page" && intendedPath(path) === null);
  if (!isFit(name) || isUnderOwnPrefix(name) || !isPlace) {
    throw new HttpError(422, context.say("bad_name"));
  }
  const spellings = new Map<string, string>();
  for (const page of context.wiki.pages.filter((each) => context.can(each.name, "read"))) {
    for (const folder of foldersAbove(`${page.name}/`)) spellings.set(foldPath(folder), folder);
  }
  const known = foldersAbove(name).find((folder) => spellings.has(foldPath(folder)));
  return known ? inFolder(spellings.get(foldPath(known)) ?? known, name.slice(known.length + 1)) : name;
}

/** A name that is safe to store, as near as can be to the one that the browser gave. */
export function fileNameFrom(context: EditContext, given: string): string {
  const name = baseName(given.replaceAll("\\", "/"))
    .normalize("NFC")
    .replace(UNFIT, "-")
    .replace(/[\s()-]+/g, "-")
    .replace(/^[.-]+|[.-]+$|-(?=\.)/g, "");
  const path = `page/${name}`;
  if (isFit(path) && name.includes(".") && roleOf(path) === "attachment" && intendedPath(path) === null) return name;
  throw new HttpError(422, context.say("bad_file_name", { name: given.slice(0, 100) }));
}
