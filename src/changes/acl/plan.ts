import { CommandError, quote } from "../../base/diagnostic.js";
import { type FilePath, filePath, folderOf, foldPath, inFolder, newFileFor, pageName } from "../../base/paths.js";
import type { AclAddress } from "../../model/acl-editing.js";
import { isFolderRulesPage } from "../../model/dialect.js";
import { ACL_FILE } from "../../model/file-roles.js";
import { entryIn } from "../../model/list-entry.js";
import { mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { isOutside } from "../../model/path-map.js";
import type { RuleFile } from "../../model/rule-file.js";
import { pathMatcher } from "../../wiki/select.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { openRuleFile } from "../text-file.js";

export type AclEdit = AclAddress & {
  readonly to?: string;
  readonly add?: string;
  readonly remove?: string;
  readonly unset?: boolean;
  /** Only where the value is now this. */
  readonly from?: string;
};

/** The entries of a list of names or of a whole ACL. Undefined if the file sets none. */
type Items = readonly string[] | undefined;

export type AclChange = { readonly file: RuleFile; readonly before: Items; readonly after: Items };

export type AclPlan = {
  readonly changes: readonly AclChange[];
  /** How many files the targets named, changed or not. */
  readonly matched: number;
  /** Files that `add` or `remove` passed over, because they have no list of their own. */
  readonly withoutList: readonly FilePath[];
};

/** Works out each file's new text, and writes nothing. */
export function planAclEdit(wiki: WikiModel, targets: readonly string[], edit: AclEdit): AclPlan {
  const { editing } = wiki.settings.dialect;
  editing.check(edit);
  const adjusts = edit.add !== undefined || edit.remove !== undefined;
  if (adjusts && !edit.right)
    throw new CommandError("--add and --remove change one list", "name it with --right, or use --to");
  if (!edit.right && /[\r\n]/.test(edit.to ?? ""))
    throw new CommandError("the ACL holds a line break", "write it on one line");
  const split = (value: string | undefined): string[] => (value === undefined ? [] : editing.split(value, edit));
  const has = (items: readonly string[], item: string): boolean =>
    items.some((other) => editing.itemKey(other) === editing.itemKey(item));
  const same = (a: Items, b: Items): boolean =>
    a && b ? a.every((item) => has(b, item)) && b.every((item) => has(a, item)) : a === b;

  const pages = edit.folder ? [] : chosenPages(wiki, targets);
  refuseMounted(wiki, edit.folder ? targets.map((typed) => `${typed}/`) : pages.map(({ file }) => file));
  const files = edit.folder
    ? targets.map((typed) => folderRuleFile(wiki, typed))
    : pages.map(({ file, bodyLine }) => openRuleFile(wiki.source, file, bodyLine));
  const inherited = editing.inheritedLists?.(pages, edit, wiki);
  const withoutList: FilePath[] = [];
  const changes = files.flatMap((file): AclChange[] => {
    const value = editing.valueAt(file, edit);
    const before = value.items;
    const inForce = before ?? inherited?.get(file.path);
    if (edit.from !== undefined && !same(inForce, split(edit.from))) return [];
    let after = edit.unset ? undefined : split(edit.to);
    if (adjusts) {
      const start = inForce ?? (edit.add === undefined ? undefined : editing.startingList(edit));
      if (!start) {
        if (!inherited) withoutList.push(file.path);
        return [];
      }
      const kept = start.filter((item) => ![item, entryIn(item).name].some((each) => has(split(edit.remove), each)));
      after = [...kept, ...split(edit.add).filter((item) => !has(kept, item))];
      if (same(after, inForce)) return [];
    }
    if (same(before, after)) return [];
    if (after) value.set(after);
    else value.unset();
    return file.text === file.originalText ? [] : [{ file, before, after }];
  });
  return { changes, matched: files.length, withoutList };
}

function chosenPages(wiki: WikiModel, targets: readonly string[]): Page[] {
  const chosen = targets.flatMap((typed) => {
    const matches = pathMatcher(wiki, typed);
    const pages = wiki.pages.filter(({ file }) => matches(file));
    if (pages.length > 0) return pages;
    throw new CommandError(
      `${quote(typed)} matches only attachments, which have no ACL`,
      "name pages, or use --folder",
    );
  });
  return [...new Set(chosen)];
}

export function refuseMounted({ settings }: WikiModel, paths: readonly string[]): void {
  const mounted = paths.find((path) => mountOf(settings.mounts, path.replace(/^\.?\//, "")));
  if (mounted === undefined) return;
  const fix = "leave that folder out here, and change its rules in its own repository or in the browser";
  throw new CommandError(`${quote(mounted)} is in a mount`, fix);
}

/** The folder that someone means, by its path in the wiki or else in the repository. */
export function findFolder(wiki: WikiModel, typed: string): FilePath | undefined {
  const path = filePath(typed.replace(/^\.?\/|^\.$|\/(\*\*)?$/g, ""));
  const inWiki = wiki.paths.inWiki(newFileFor(pageName(inFolder(path, "Page"))));
  return folderAt(wiki, path) ?? (isOutside(inWiki) ? undefined : folderAt(wiki, folderOf(inWiki)));
}

/** As it is spelt on disk. */
export function folderAt({ listing }: WikiModel, path: string): FilePath | undefined {
  const wanted = foldPath(path);
  const depth = wanted === "" ? 0 : wanted.split("/").length;
  return [...listing.page, ...listing.attachment]
    .map((path) => filePath(folderOf(path).split("/").slice(0, depth).join("/")))
    .find((each) => foldPath(each) === wanted);
}

/** The file that holds a folder's own rules, which may be a new one. */
export function folderRuleFile(wiki: WikiModel, typed: string): RuleFile {
  const { source, pages, listing, settings } = wiki;
  const folder = findFolder(wiki, typed);
  if (folder === undefined)
    throw new CommandError(`there is no folder ${quote(typed)}`, "name a folder that holds pages");
  const { dialect } = settings;
  const rulesPage = pages.find((page) => isFolderRulesPage(page, dialect) && folderOf(page.name) === pageName(folder));
  if (rulesPage && dialect.editing.setsFolderRules(rulesPage)) {
    return openRuleFile(source, rulesPage.file, rulesPage.bodyLine);
  }
  const file = listing.acl.find((path) => foldPath(folderOf(path)) === foldPath(folder));
  return openRuleFile(source, file ?? inFolder(folder, ACL_FILE), null);
}
