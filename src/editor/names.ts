// Checks the names that people choose for pages and uploads.

import {
  baseName,
  filePath,
  foldersAbove,
  foldPath,
  inFolder,
  type PageName,
  type PathKey,
  pageName,
  withoutPageExtension,
} from "../base/paths.js";
import { BAD_CHARACTERS, isPageName, isPortable } from "../changes/pages/page-names.js";
import { intendedPath, roleIn } from "../model/file-roles.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";

/** The typed name of a new or moved page, with its folders spelt as the wiki already spells them. */
export function pageNameFrom(context: EditContext, typed: string): PageName {
  const steps = withoutPageExtension(typed).replace(/^\/+/, "").split("/");
  const trimmed = steps.map((step) => step.trim()).join("/");
  // Azure DevOps cannot open a page whose file has a space in its name.
  const name = pageName(context.wiki.settings.generator === "azure-devops" ? trimmed.replaceAll(" ", "-") : trimmed);
  if (!isPageName(name)) throw new HttpError(422, context.say("bad_name"));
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
