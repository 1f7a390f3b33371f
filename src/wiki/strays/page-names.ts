// Pages that more people can read than their names suggest.

import { quote, startOf } from "../../base/diagnostic.js";
import { baseName, filePath, foldersAbove, foldPath, pageNameOf } from "../../base/paths.js";
import { originalOf } from "../../model/copies.js";
import type { Page } from "../../model/page.js";
import type { WikiModel } from "../wiki.js";
import type { Places } from "./places.js";
import { IGNORE_IT, type Stray } from "./stray.js";

/** Folders that Jekyll leaves out, or in which people keep what is not to be published. */
const HIDING_FOLDER =
  /^_?(drafts?|private|confidential|restricted|unpublished|hidden|do.?not.?publish|(?!read)\w+[ _-]only)$|^_(internal|secrets?|wip)$/i;
const HIDING_SUFFIX = /[.([](draft|private|confidential|secret|internal|hidden)[)\]]?$/i;
const OF_A_CONFLICT = /conflict|_(BACKUP|BASE|LOCAL|REMOTE)_/i;

/** A rule that names a page or a folder does not cover a copy of it, and an older copy may lack its rules. */
export function strayCopy(page: Page, places: Places, { passages }: WikiModel): Stray | null {
  const original = originalOf(page.file);
  if (!original) return null;
  const [steps, originalSteps] = [page.file.split("/"), original.path.split("/")];
  const depth = steps.findIndex((step, index) => step !== originalSteps[index]) + 1;
  const [copy, of] = [filePath(steps.slice(0, depth).join("/")), originalSteps.slice(0, depth).join("/")];

  const { readers } = places;
  const name = pageNameOf(original.path);
  const extra = places.hasRuleWithin(page, copy) ? undefined : readers.beyond(readers.of(page), readers.of({ name }));
  const twin = OF_A_CONFLICT.test(page.file) ? places.pages.get(foldPath(name)) : undefined;
  const sectionsOf = (each: Page): number => passages.get(each)?.sections.length ?? 0;
  if (!extra && !(twin && sectionsOf(page) < sectionsOf(twin))) return null;
  return {
    kind: original.isSure ? "restriction" : "doubt",
    at: startOf(copy),
    code: "stray-copy",
    cause: `this looks like a copy of ${quote(of)}, ${extra ? `whose rules keep out ${extra}` : "and lacks some of its sections"}`,
    fix: `delete it, or ${IGNORE_IT}; if it is no copy, rename it or give it a rule of its own`,
  };
}

export function hidingName(page: Page, places: Places): Stray | null {
  const folder = foldersAbove(page.file).findLast((each) => HIDING_FOLDER.test(baseName(each)));
  const said = folder === undefined ? HIDING_SUFFIX.exec(page.name)?.[0] : baseName(folder);
  const place = folder ?? page.file;
  if (said === undefined || places.hasRuleWithin(page, place)) return null;
  return {
    kind: said.startsWith("_") ? "restriction" : "doubt",
    wish: /internal/i.test(said) ? "sign-in" : "narrower",
    at: startOf(place),
    code: "stray-name",
    cause: `the name ${quote(baseName(place))} says that this is not for all to read, but no rule does`,
    fix: `give it ${folder === undefined ? "an `acl`" : "an _acl.yml"} that names its readers, or ${IGNORE_IT}`,
  };
}
