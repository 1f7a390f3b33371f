// Folders with no rule, beside or around a rule that seems to be meant for them.

import { groupBy } from "../../base/collections.js";
import { type Place, quote, startOf } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  filePath,
  folderOf,
  foldersAbove,
  foldPath,
  inFolder,
  type PathKey,
} from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import { ACL_FILE } from "../../model/file-roles.js";
import { isIndexPage, type Page, unwrittenPageIn } from "../../model/page.js";
import type { WikiOutline } from "../wiki.js";
import { restrictionIn } from "./attachments.js";
import { spellingOf } from "./people.js";
import type { Places } from "./places.js";
import type { PageStray, Stray } from "./stray.js";

/** `spelling` is its name without its punctuation, and `pages` are those below it that have no rule of their own. */
type OpenFolder = { readonly key: PathKey; readonly spelling: string; readonly pages: readonly Page[] };

const spellingOfPath = (path: string): string => spellingOf(baseName(path));

/** `2025` is no slip for `2026`, nor is `pr` for `hr`. */
function isSlipFor(typed: string, meant: string): boolean {
  const changesShortWord =
    typed.length === meant.length && typed.length < 4 && [...typed].sort().join() !== [...meant].sort().join();
  return (
    withinEdits(typed, meant, 1) && !changesShortWord && !(typed !== meant && /\d/.test(typed) && /\d/.test(meant))
  );
}

export function straysAtOpenFolders(
  { source, paths, listing, pages, settings }: WikiOutline,
  places: Places,
): PageStray[] {
  const open = openFoldersIn(pages, places);
  const byParent = groupBy(open.values(), ({ key }) => folderOf(key));
  /** The folders beside a file that have no page of their name. */
  const orphansBeside = (file: FilePath): OpenFolder[] =>
    (byParent.get(foldPath(folderOf(file))) ?? []).filter(({ key }) => !places.pages.has(key));

  const { readers } = places;
  const uncovered = (
    folder: OpenFolder | undefined,
    name: Page["name"],
    kind: Stray["kind"],
    at: Place,
  ): PageStray[] => {
    const extraOf = (page: Page): string | undefined => readers.beyond(readers.of(page), readers.of({ name }));
    const page = folder?.pages.find(extraOf);
    if (!folder || !page) return [];
    const spelt = page.file.split("/", folder.key.split("/").length).join("/");
    const cause = `this rule does not cover the folder ${quote(spelt)}, so ${extraOf(page)} may read ${quote(page.name)}`;
    const fix = `write that folder's rule in ${paths.inRepository(inFolder(filePath(spelt), ACL_FILE))}`;
    return [[page, { kind, at, code: "short-rule", cause, fix }]];
  };

  const ofPages = pages.flatMap(({ name, file, acl }) => {
    if (!acl) return [];
    const key = foldPath(name);
    const standsForFolder = isIndexPage(key) || [baseName(folderOf(key)), "_index"].includes(baseName(key));
    if (standsForFolder) return uncovered(open.get(folderOf(key)), name, "advice", acl.at);
    const spelling = spellingOfPath(name);
    return uncovered(
      orphansBeside(file).find((each) => isSlipFor(spelling, each.spelling)),
      name,
      "doubt",
      acl.at,
    );
  });
  const ofFolders = listing.acl.flatMap((file) => {
    const [folder, spelling] = [folderOf(file), spellingOfPath(folderOf(file))];
    const twin = orphansBeside(folder).find((each) => isSlipFor(each.spelling, spelling));
    return uncovered(twin, unwrittenPageIn(folder), "doubt", startOf(file));
  });
  const ofFiles = [...listing.attachment, ...listing.private].flatMap((file): PageStray[] => {
    const folders = orphansBeside(file);
    const spelling = folders.length > 0 ? spellingOfPath(file) : "";
    const isParent = folders.some(
      (each) => spelling.startsWith(each.spelling) || withinEdits(spelling, `${each.spelling}md`, 1),
    );
    if (!isParent || !restrictionIn(source, file, settings)) return [];
    const cause = "this is not read as a page, so its rules cannot reach the folder of the same name";
    return [[null, { kind: "near-miss", at: startOf(file), code: "unread-parent", cause, fix: "end its name in .md" }]];
  });
  return [...ofPages, ...ofFolders, ...ofFiles];
}

function openFoldersIn(pages: readonly Page[], places: Places): Map<PathKey, OpenFolder> {
  const below = pages
    .filter(({ acl, draft, role }) => !acl && !draft && role === "page")
    .flatMap((page) => foldersAbove(foldPath(page.name)).map((key) => ({ key, page })));
  const open = [...groupBy(below, ({ key }) => key)].filter(([key]) => key !== "" && !places.hasRule(key));
  return new Map(
    open.map(([key, each]) => [key, { key, spelling: spellingOfPath(key), pages: each.map(({ page }) => page) }]),
  );
}
