import type { Right } from "../acl/rights.js";
import type { FilePath } from "../base/paths.js";
import type { Page } from "./page.js";
import type { RuleFile } from "./rule-file.js";
import type { Settings } from "./settings.js";
import type { YamlPath } from "./yaml-editor.js";

/** A list, a whole ACL or another value in one file, which can be read and changed. */
export interface EditableValue {
  /** Undefined where the file does not set it. */
  readonly items: readonly string[] | undefined;
  set(items: readonly string[]): void;
  unset(): void;
}

/** Names one list of an ACL. With no `right` it names the whole ACL. */
export type AclAddress = { readonly right?: Right; readonly deny?: boolean; readonly folder?: boolean };

/** How one dialect stores its rules in files, for `acl set` and the editor. */
export type AclEditing = {
  /** Splits what was typed into items. */
  split(value: string, address: AclAddress): string[];
  /** Equal for two spellings of one item. */
  itemKey(item: string): string;
  /** Throws a `CommandError` if the dialect has nothing at this address. */
  check(address: AclAddress): void;
  valueAt(file: RuleFile, address: AclAddress): EditableValue;
  /** The list that `--add` starts from where the file has none. Undefined leaves such a file alone. */
  startingList(address: AclAddress): string[] | undefined;
  /**
   * The list that each of the `chosen` pages inherits, by its file; undefined for a page that inherits from another
   * chosen one. Null in a dialect where a page does not inherit whole lists.
   */
  readonly inheritedLists:
    | ((chosen: readonly Page[], address: AclAddress, wiki: PagesAndSettings) => InheritedLists)
    | null;
  /** Whether this page, which is the dialect's `folderRulesPage`, sets any of its folder's rules. */
  setsFolderRules(page: Page): boolean;
};

export type PagesAndSettings = { readonly pages: readonly Page[]; readonly settings: Settings };

export type InheritedLists = ReadonlyMap<FilePath, readonly string[] | undefined>;

/** Items in one YAML string, or in a YAML list, which is edited item by item so that its comments stay. */
export function editableList(
  file: RuleFile,
  keys: YamlPath,
  split: (text: string) => string[],
  separator?: string,
): EditableValue {
  const value = file.get(keys);
  const written = Array.isArray(value) ? value.map(String) : undefined;
  const items =
    value === undefined ? undefined : (written ?? [value instanceof Map ? "" : String(value)]).flatMap(split);
  return {
    items,
    unset: () => file.delete(keys),
    set(wanted) {
      const kept = written?.filter((item) => wanted.includes(item)) ?? [];
      if (!written || kept.length === 0) {
        return file.set(keys, separator === undefined || written ? wanted : wanted.join(separator));
      }
      for (const [index, item] of [...written.entries()].reverse()) {
        if (!wanted.includes(item)) file.delete([...keys, index]);
      }
      const added = wanted.filter((item) => !kept.includes(item));
      for (const [index, item] of added.entries()) file.set([...keys, kept.length + index], item);
    },
  };
}

/** A value that is one item, and is only ever replaced whole. */
export function editableText(file: RuleFile, keys: YamlPath): EditableValue {
  const value = file.get(keys);
  return {
    items: value === undefined ? undefined : [typeof value === "string" ? value.trim() : "(its own rules)"],
    set: ([text = ""]) => file.set(keys, text),
    unset: () => file.delete(keys),
  };
}

export function splitAt(separator: RegExp): (text: string) => string[] {
  return (text) => text.split(separator).flatMap((item) => item.trim() || []);
}
