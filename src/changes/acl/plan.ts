import { CommandError, quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { folderOf, foldPath, inFolder } from "../../base/paths.js";
import { EDITING } from "../../dialects/editing.js";
import { setLines, WEB_KEYS } from "../../dialects/twiki/set-lines.js";
import { LIST_OF } from "../../dialects/wacko/compile.js";
import { SHIPPED_LISTS } from "../../dialects/wacko/rules.js";
import { type SlotAddress, splitAt } from "../../model/acl-slot.js";
import { mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { PageIndex } from "../../model/page-index.js";
import type { RuleFile } from "../../model/rule-file.js";
import { type Field, foldKey, toPlain } from "../../model/yaml.js";
import { selection } from "../../wiki/select.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { openRuleFile } from "../text-file.js";

export type AclEdit = SlotAddress & {
  readonly to?: string;
  readonly add?: string;
  readonly remove?: string;
  readonly unset?: boolean;
  /** Only where the value is now this. */
  readonly from?: string;
};

type Items = readonly string[] | undefined;

export type AclChange = { readonly file: RuleFile; readonly before: Items; readonly after: Items };

export type Plan = {
  readonly changes: readonly AclChange[];
  readonly matched: number;
  /** Files that `add` or `remove` passed over, because they have no list of their own. */
  readonly listless: readonly string[];
};

/** Works out each file's new text, and writes nothing. */
export function planEdit(wiki: WikiModel, targets: readonly string[], edit: AclEdit): Plan {
  const editing = EDITING[wiki.settings.dialect];
  editing.check(edit);
  const adjusts = edit.add !== undefined || edit.remove !== undefined;
  if (adjusts && !edit.right)
    throw new CommandError("--add and --remove change one list", "name it with --right, or use --to");
  if (!edit.right && /[\r\n]/.test(edit.to ?? ""))
    throw new CommandError("the ACL holds a line break", "write it on one line");
  const split = (value: string | undefined): string[] => (value === undefined ? [] : editing.split(value, edit));
  const key = (item: string): string => (editing.folds ? foldName(item) : item.normalize("NFC").replace(/^Main\./, ""));
  const has = (items: readonly string[], item: string): boolean => items.some((other) => key(other) === key(item));
  const same = (a: Items, b: Items): boolean =>
    a && b ? a.every((item) => has(b, item)) && b.every((item) => has(a, item)) : a === b;

  const pages = edit.folder ? [] : chosenPages(wiki, targets);
  refuseMounted(wiki, edit.folder ? targets.map((typed) => `${typed}/`) : pages.map(({ file }) => file));
  const files = edit.folder
    ? targets.map((typed) => folderFile(wiki, typed))
    : pages.map(({ file, bodyLine }) => openRuleFile(wiki.source, file, bodyLine));
  const inherited = wiki.settings.dialect === "wacko" ? inheritedLists(wiki, pages, edit) : undefined;
  const listless: string[] = [];
  const changes = files.flatMap((file): AclChange[] => {
    const slot = editing.slot(file, edit);
    const before = slot.items;
    const inForce = before ?? inherited?.get(file.path);
    if (edit.from !== undefined && !same(inForce, split(edit.from))) return [];
    let after = edit.unset ? undefined : split(edit.to);
    if (adjusts) {
      const start = inForce ?? (edit.add === undefined ? undefined : editing.start?.(edit));
      if (!start) {
        if (!inherited) listless.push(file.path);
        return [];
      }
      const kept = start.filter((item) => !has(split(edit.remove), item));
      after = [...kept, ...split(edit.add).filter((item) => !has(kept, item))];
      if (same(after, inForce)) return [];
    }
    if (same(before, after)) return [];
    if (after) slot.set(after);
    else slot.unset();
    return file.text === file.originalText ? [] : [{ file, before, after }];
  });
  return { changes, matched: files.length, listless };
}

function chosenPages(wiki: WikiModel, targets: readonly string[]): Page[] {
  const chosen = targets.flatMap((typed) => {
    const matches = selection(wiki, typed);
    const pages = wiki.pages.filter(({ file }) => matches(file));
    if (pages.length > 0) return pages;
    throw new CommandError(
      `${quote(typed)} matches only attachments, which have no ACL`,
      "name pages, or use --folder",
    );
  });
  return [...new Set(chosen)];
}

function refuseMounted({ settings }: WikiModel, paths: readonly string[]): void {
  const mounted = paths.find((path) => mountOf(settings.mounts, path.replace(/^\.?\//, "")));
  if (mounted === undefined) return;
  const fix = "leave that folder out here, and change its rules in its own repository or in the browser";
  throw new CommandError(`${quote(mounted)} is in a mount`, fix);
}

/** The file that holds a folder's own rules, which may be a new one. */
function folderFile({ source, pages, listing, settings }: WikiModel, typed: string): RuleFile {
  const wanted = foldPath(typed.replace(/^\.?\/|^\.$|\/(\*\*)?$/g, ""));
  const depth = wanted === "" ? 0 : wanted.split("/").length;
  const folder = [...listing.page, ...listing.attachment]
    .map((path) => folderOf(path).split("/").slice(0, depth).join("/"))
    .find((each) => foldPath(each) === wanted);
  if (folder === undefined)
    throw new CommandError(`there is no folder ${quote(typed)}`, "name a folder that holds pages");
  const preferences = pages.find(({ name }) => name === inFolder(folder, "WebPreferences").normalize("NFC"));
  const setsWeb = setLines(preferences?.body ?? "").some(({ name }) => WEB_KEYS.some((key) => key === name));
  if (preferences && setsWeb && settings.dialect === "twiki") {
    return openRuleFile(source, preferences.file, preferences.bodyLine);
  }
  const file = listing.acl.find((path) => foldPath(folderOf(path)) === wanted);
  return openRuleFile(source, file ?? inFolder(folder, "_acl.yml"), null);
}

/** The list that each WackoWiki page takes from outside the chosen pages. The others will follow their parents. */
function inheritedLists(wiki: WikiModel, pages: readonly Page[], { right = "read" }: AclEdit): Map<string, Items> {
  const name = LIST_OF[right] ?? "read";
  const listIn = (field: Field | undefined, key: string): Items => {
    const found =
      field?.value.kind === "map" ? field.value.fields.find((each) => foldKey(each.key) === key) : undefined;
    return found && [toPlain(found.value)].flat().map(String).flatMap(splitAt(/\n/));
  };
  const fallback = listIn(wiki.settings.fields.wacko, `default_${name}_acl`) ?? [SHIPPED_LISTS[name]];
  const [index, chosen] = [new PageIndex(wiki.pages), new Set(pages)];
  return new Map(
    pages.map((page) => {
      const source = index.ancestors(page.name).find((above) => chosen.has(above) || listIn(above.acl, name));
      return [page.file, source ? (chosen.has(source) ? undefined : listIn(source.acl, name)) : fallback];
    }),
  );
}
