// A site that keeps older versions or translations of its pages. Whoever restricts a page may forget that those say nearly the same.

import { quote, startOf } from "../../base/diagnostic.js";
import { foldPath, inFolder, type PageName, pageName } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import type { WikiModel } from "../wiki.js";
import type { Places } from "./places.js";
import type { Stray } from "./stray.js";

/** Hugo and MkDocs keep a translation beside its original, as `a.de.md`. */
const LANGUAGE = /\.[a-z]{2}(-[a-z]{2,4})?$/i;

export function strayVersion(page: Page, places: Places, wiki: WikiModel): Stray | null {
  const { passages } = wiki;
  const name = page.acl ? undefined : originalNameOf(page, places, wiki);
  if (name === undefined) return null;
  const current = places.pages.get(foldPath(name));
  // A draft or a date is about the new text alone.
  if (current?.draft || current?.schedule) return null;
  const extra = places.readers.beyond(places.readers.of(page), places.readers.of({ name }));
  const sectionsOf = (each: Page): number => passages.get(each)?.sections.length ?? 0;
  if (!extra && !(current && sectionsOf(page) < sectionsOf(current))) return null;
  return {
    kind: extra ? "restriction" : "doubt",
    at: startOf(page.file),
    code: "stray-copy",
    cause: `this is another version of ${quote(name)}, ${extra ? `whose rules keep out ${extra}` : "and lacks some of its sections"}`,
    fix: `restrict it in the same way, as ${quote(page.name)}, or give it an \`acl\` of its own`,
  };
}

function originalNameOf({ name }: Page, places: Places, { writtenFor, settings }: WikiModel): PageName | undefined {
  const folder = writtenFor?.site.folders.find(({ at, copies }) => copies !== undefined && name.startsWith(`${at}/`));
  if (folder?.copies !== undefined) return pageName(inFolder(folder.copies, name.slice(folder.at.length + 1)));
  if (settings.generator !== "hugo" && settings.generator !== "mkdocs") return undefined;
  const original = pageName(name.replace(LANGUAGE, ""));
  return original !== name && places.pages.has(foldPath(original)) ? original : undefined;
}
